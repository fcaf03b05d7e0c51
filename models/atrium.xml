<?xml version="1.0" encoding="utf-8"?>
<!-- Metals and dielectrics, from smooth to rough, in a room that is open to the sky. It is made for
     pbr.xml. tools/demo/atrium.py writes the files in atrium/. -->
<PropertyList>
  <path>atrium/room.obj</path>

  <probe>
    <center><z-m>1.8</z-m></center>
    <size><x-m>9</x-m><y-m>8</y-m><z-m>3.6</z-m></size>
    <viewpoint><y-m>-0.5</y-m><z-m>1.3</z-m></viewpoint>
  </probe>

  <animation>
    <type>light</type>
    <light-type>rectangle</light-type>
    <position><x>4.47</x><y>1.6</y><z>1.8</z></position>
    <direction><x>-1</x></direction>
    <width-m>2</width-m>
    <height-m>0.6</height-m>
    <color><r>0.75</r><g>0.88</g><b>1</b></color>
    <luminance>30</luminance>
  </animation>
  <animation>
    <type>light</type>
    <light-type>sphere</light-type>
    <position><x>-3</x><y>2.6</y><z>2.3</z></position>
    <radius-m>0.36</radius-m>
    <color><r>1</r><g>0.66</g><b>0.36</b></color>
    <luminance>80</luminance>
  </animation>

  <model>
    <name>chrome</name><path>atrium/ball.xml</path>
    <offsets><x-m>-2</x-m><y-m>1.4</y-m><z-m>0.58</z-m></offsets>
    <overlay><effect>
      <parameters><physical>
        <base-color>0.9 0.9 0.92 1</base-color><metallic>1</metallic><roughness>0.02</roughness>
      </physical></parameters>
    </effect></overlay>
  </model>
  <model>
    <name>gold</name><path>atrium/ball.xml</path>
    <offsets><x-m>-1</x-m><y-m>1.4</y-m><z-m>0.58</z-m></offsets>
    <overlay><effect>
      <parameters><physical>
        <base-color>1 0.77 0.34 1</base-color><metallic>1</metallic><roughness>0.2</roughness>
      </physical></parameters>
    </effect></overlay>
  </model>
  <model>
    <name>copper</name><path>atrium/ball.xml</path>
    <offsets><x-m>0</x-m><y-m>1.4</y-m><z-m>0.58</z-m></offsets>
    <overlay><effect>
      <parameters><physical>
        <base-color>0.95 0.6 0.48 1</base-color><metallic>1</metallic><roughness>0.35</roughness>
      </physical></parameters>
    </effect></overlay>
  </model>
  <model>
    <name>steel</name><path>atrium/ball.xml</path>
    <offsets><x-m>1</x-m><y-m>1.4</y-m><z-m>0.58</z-m></offsets>
    <overlay><effect>
      <parameters><physical>
        <base-color>0.56 0.57 0.58 1</base-color><metallic>1</metallic><roughness>0.5</roughness>
      </physical></parameters>
    </effect></overlay>
  </model>
  <model>
    <name>brass</name><path>atrium/ball.xml</path>
    <offsets><x-m>2</x-m><y-m>1.4</y-m><z-m>0.58</z-m></offsets>
    <overlay><effect>
      <parameters><physical>
        <base-color>0.9 0.72 0.35 1</base-color><metallic>1</metallic><roughness>0.75</roughness>
      </physical></parameters>
    </effect></overlay>
  </model>
  <model>
    <name>lacquer</name><path>atrium/ball.xml</path>
    <offsets><x-m>-2</x-m><y-m>2.4</y-m><z-m>1.31</z-m></offsets>
    <overlay><effect>
      <parameters><physical>
        <base-color>0.6 0.02 0.02 1</base-color><metallic>0</metallic><roughness>0.06</roughness>
      </physical></parameters>
    </effect></overlay>
  </model>
  <model>
    <name>porcelain</name><path>atrium/ball.xml</path>
    <offsets><x-m>-1</x-m><y-m>2.4</y-m><z-m>1.31</z-m></offsets>
    <overlay><effect>
      <parameters><physical>
        <base-color>0.85 0.85 0.8 1</base-color><metallic>0</metallic><roughness>0.2</roughness>
      </physical></parameters>
    </effect></overlay>
  </model>
  <model>
    <name>jade</name><path>atrium/ball.xml</path>
    <offsets><x-m>0</x-m><y-m>2.4</y-m><z-m>1.31</z-m></offsets>
    <overlay><effect>
      <parameters><physical>
        <base-color>0.04 0.4 0.2 1</base-color><metallic>0</metallic><roughness>0.35</roughness>
      </physical></parameters>
    </effect></overlay>
  </model>
  <model>
    <name>rubber</name><path>atrium/ball.xml</path>
    <offsets><x-m>1</x-m><y-m>2.4</y-m><z-m>1.31</z-m></offsets>
    <overlay><effect>
      <parameters><physical>
        <base-color>0.03 0.03 0.035 1</base-color><metallic>0</metallic><roughness>0.6</roughness>
      </physical></parameters>
    </effect></overlay>
  </model>
  <model>
    <name>clay</name><path>atrium/ball.xml</path>
    <offsets><x-m>2</x-m><y-m>2.4</y-m><z-m>1.31</z-m></offsets>
    <overlay><effect>
      <parameters><physical>
        <base-color>0.6 0.26 0.12 1</base-color><metallic>0</metallic><roughness>1</roughness>
      </physical></parameters>
    </effect></overlay>
  </model>
  <model>
    <name>globe</name><path>atrium/ball.xml</path>
    <offsets><x-m>-3</x-m><y-m>2.6</y-m><z-m>2.3</z-m></offsets>
    <overlay><effect>
      <parameters><physical>
        <base-color>0.8 0.8 0.8 1</base-color><metallic>0</metallic><roughness>0.3</roughness>
        <emissive>80 53 29</emissive>
      </physical></parameters>
    </effect></overlay>
  </model>
  <model>
    <name>glass</name><path>atrium/ball.xml</path>
    <offsets><x-m>3.3</x-m><y-m>1</y-m><z-m>0.36</z-m></offsets>
    <overlay><effect>
      <inherits-from>Effects/model-physical-transparent</inherits-from>
      <parameters><physical>
        <base-color>0.1 0.45 0.6 0.5</base-color><metallic>0</metallic><roughness>0.03</roughness>
      </physical></parameters>
    </effect></overlay>
  </model>

  <effect>
    <object-name>pale-tiles</object-name>
    <inherits-from>Effects/model-physical</inherits-from>
    <parameters><physical>
      <base-color>0.62 0.58 0.5 1</base-color><metallic>0</metallic><roughness>0.25</roughness>
    </physical></parameters>
  </effect>
  <effect>
    <object-name>dark-tiles</object-name>
    <inherits-from>Effects/model-physical</inherits-from>
    <parameters><physical>
      <base-color>0.1 0.1 0.11 1</base-color><metallic>0</metallic><roughness>0.15</roughness>
    </physical></parameters>
  </effect>
  <effect>
    <object-name>red-wall</object-name>
    <inherits-from>Effects/model-physical</inherits-from>
    <parameters><physical>
      <base-color>0.55 0.14 0.08 1</base-color><metallic>0</metallic><roughness>0.9</roughness>
    </physical></parameters>
  </effect>
  <effect>
    <object-name>blue-wall</object-name>
    <inherits-from>Effects/model-physical</inherits-from>
    <parameters><physical>
      <base-color>0.1 0.26 0.42 1</base-color><metallic>0</metallic><roughness>0.9</roughness>
    </physical></parameters>
  </effect>
  <effect>
    <object-name>plaster</object-name>
    <inherits-from>Effects/model-physical</inherits-from>
    <parameters><physical>
      <base-color>0.8 0.76 0.68 1</base-color><metallic>0</metallic><roughness>1</roughness>
    </physical></parameters>
  </effect>
  <effect>
    <object-name>beams</object-name>
    <inherits-from>Effects/model-physical</inherits-from>
    <parameters><physical>
      <base-color>0.25 0.13 0.06 1</base-color><metallic>0</metallic><roughness>0.6</roughness>
    </physical></parameters>
  </effect>
  <effect>
    <object-name>steps</object-name>
    <inherits-from>Effects/model-physical</inherits-from>
    <parameters><physical>
      <base-color>0.45 0.43 0.4 1</base-color><metallic>0</metallic><roughness>0.7</roughness>
    </physical></parameters>
  </effect>
  <effect>
    <object-name>panel</object-name>
    <inherits-from>Effects/model-physical</inherits-from>
    <parameters><physical>
      <base-color>0.8 0.8 0.8 1</base-color><metallic>0</metallic><roughness>0.3</roughness>
      <emissive>22 26 30</emissive>
    </physical></parameters>
  </effect>

  <properties>
    <camera>
      <x-m>-0.9</x-m>
      <y-m>-3.8</y-m>
      <z-m>1.6</z-m>
      <heading-deg>9</heading-deg>
      <pitch-deg>-2</pitch-deg>
      <fov-deg>50</fov-deg>
    </camera>
    <rendering><sun><azimuth-deg>215</azimuth-deg><elevation-deg>55</elevation-deg></sun></rendering>
    <sim>
      <rendering>
        <shadows><automatic-splits>true</automatic-splits><soft>poisson-16</soft><penumbra-m>0.05</penumbra-m></shadows>
        <rembrandt>
          <ambient-occlusion>true</ambient-occlusion>
          <ambient-occlusion-strength>0.9</ambient-occlusion-strength>
        </rembrandt>
      </rendering>
    </sim>
  </properties>
</PropertyList>
