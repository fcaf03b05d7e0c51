<?xml version="1.0" encoding="utf-8"?>
<!-- A courtyard above the sea, at sunset. tools/demo/generate.py writes the files in courtyard/. -->
<PropertyList>
  <path>courtyard/courtyard.obj</path>

  <model>
    <path>courtyard/lamps.xml</path>
  </model>

  <effect>
    <inherits-from>Effects/model-transparent</inherits-from>
    <object-name>glass</object-name>
    <object-name>water</object-name>
    <object-name>spray</object-name>
  </effect>

  <script>
    <path>Scripts/flicker.lua</path>
    <parameters>
      <light>candle-1</light>
      <light>candle-2</light>
      <light>candle-3</light>
      <light>lantern-1</light>
      <light>lantern-2</light>
      <light>lantern-3</light>
      <light>lantern-4</light>
      <depth>0.35</depth>
    </parameters>
  </script>

  <script>
    <path>Scripts/chase.lua</path>
    <parameters>
      <light>fountain-1</light>
      <light>fountain-2</light>
      <light>fountain-3</light>
      <period>5</period>
      <tail>2</tail>
      <rest>0.6</rest>
    </parameters>
  </script>

  <properties>
    <camera>
      <x-m>1.7</x-m>
      <y-m>-12.2</y-m>
      <z-m>3</z-m>
      <heading-deg>345</heading-deg>
      <pitch-deg>4.5</pitch-deg>
      <fov-deg>55</fov-deg>
    </camera>
    <rendering>
      <sun>
        <azimuth-deg>306</azimuth-deg>
        <elevation-deg>9.5</elevation-deg>
      </sun>
      <sky>
        <sea>true</sea>
        <sea-level-m>-5.5</sea-level-m>
      </sky>
    </rendering>
    <environment>
      <visibility-m>80000</visibility-m>
    </environment>
    <sim>
      <rendering>
        <shadows>
          <!-- Soft shadows would double the frame's cost without a GPU, and hardly show from here. -->
          <soft>off</soft>
          <cascade-far-m>12</cascade-far-m>
          <cascade-far-m>24</cascade-far-m>
          <cascade-far-m>48</cascade-far-m>
          <cascade-far-m>120</cascade-far-m>
        </shadows>
      </rendering>
    </sim>
  </properties>
</PropertyList>
