<?xml version="1.0" encoding="utf-8"?>
<!-- A fire that throws the shadows of twelve columns, under air that wavers with its heat.
     tools/demo/rotunda.py writes the files in rotunda/. -->
<PropertyList>
  <path>rotunda/rotunda.obj</path>

  <animation>
    <type>light</type>
    <name>fire</name>
    <position><z>1.75</z></position>
    <ambient><r>0.22</r><g>0.1</g><b>0.03</b></ambient>
    <diffuse><r>1</r><g>0.58</g><b>0.24</b></diffuse>
    <specular><r>1</r><g>0.58</g><b>0.24</b></specular>
    <attenuation><c>0.5</c><q>0.007</q></attenuation>
    <far-m>80</far-m>
    <cast-shadows>true</cast-shadows>
  </animation>

  <animation>
    <type>light</type>
    <name>heat</name>
    <light-type>spot</light-type>
    <position><z>-0.2</z></position>
    <direction><z>1</z></direction>
    <cutoff>17</cutoff>
    <far-m>4.5</far-m>
    <effect>
      <inherits-from>Effects/heat-haze</inherits-from>
      <parameters><bend-rad>0.03</bend-rad></parameters>
    </effect>
  </animation>

  <script>
    <path>Scripts/flicker.lua</path>
    <parameters><light>fire</light><depth>0.2</depth></parameters>
  </script>

  <properties>
    <camera>
      <x-m>3</x-m>
      <y-m>-13</y-m>
      <z-m>7.5</z-m>
      <heading-deg>347</heading-deg>
      <pitch-deg>-30</pitch-deg>
      <fov-deg>45</fov-deg>
    </camera>
    <rendering><sun><elevation-deg>-12</elevation-deg></sun></rendering>
  </properties>
</PropertyList>
