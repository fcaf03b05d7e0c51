<?xml version="1.0" encoding="utf-8"?>
<!-- Solid, translucent and gaseous spheres, on a ground that is one too. -->
<PropertyList>
  <particles>
    <path>spheres.csv</path>
    <effect><parameters><specular>0.8</specular><shininess>90</shininess></parameters></effect>
  </particles>

  <particles>
    <name>cloud</name>
    <gaseous>true</gaseous>
    <offsets><x-m>4.1</x-m><y-m>0.5</y-m><z-m>2.2</z-m></offsets>
    <box>
      <x-m>2.4</x-m><y-m>1.6</y-m><z-m>0.7</z-m>
      <count>70</count>
      <radius-m><random><min>0.3</min><max>0.75</max></random></radius-m>
      <opacity>0.35</opacity>
    </box>
  </particles>

  <particles>
    <name>ground</name>
    <offsets><z-m>-400</z-m></offsets>
    <color><red>0.82</red><green>0.76</green><blue>0.66</blue></color>
    <box><count>1</count><radius-m>400</radius-m></box>
  </particles>

  <properties>
    <camera>
      <x-m>0.5</x-m><y-m>-10</y-m><z-m>3.4</z-m>
      <heading-deg>0</heading-deg>
      <pitch-deg>-11</pitch-deg>
      <fov-deg>40</fov-deg>
    </camera>
    <rendering>
      <sun><azimuth-deg>245</azimuth-deg><elevation-deg>58</elevation-deg></sun>
    </rendering>
    <sim>
      <rendering>
        <shadows>
          <cascade-far-m>8</cascade-far-m>
          <cascade-far-m>13</cascade-far-m>
          <cascade-far-m>20</cascade-far-m>
          <soft>poisson-64</soft>
        </shadows>
      </rendering>
    </sim>
  </properties>
</PropertyList>
