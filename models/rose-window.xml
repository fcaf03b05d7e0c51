<?xml version="1.0" encoding="utf-8"?>
<!-- A spot that projects a mask through fog. tools/demo/rotunda.py writes the files in rotunda/. -->
<PropertyList>
  <path>rotunda/rotunda.obj</path>

  <animation>
    <type>light</type>
    <name>projector</name>
    <light-type>spot</light-type>
    <position><x>-2</x><y>1.5</y><z>9</z></position>
    <direction><x>2</x><y>-1.5</y><z>-9</z></direction>
    <diffuse><r>1</r><g>1</g><b>1</b></diffuse>
    <specular><r>1</r><g>1</g><b>1</b></specular>
    <attenuation><c>0.1</c><q>0.006</q></attenuation>
    <cutoff>17</cutoff>
    <far-m>14</far-m>
    <mask>rotunda/rose.png</mask>
    <cast-shadows>true</cast-shadows>
    <beam>8</beam>
  </animation>

  <animation>
    <type>light</type>
    <name>embers</name>
    <position><z>1.3</z></position>
    <diffuse><r>1</r><g>0.6</g><b>0.3</b></diffuse>
    <attenuation><c>1</c><q>0.1</q></attenuation>
    <far-m>20</far-m>
  </animation>

  <properties>
    <camera>
      <x-m>0</x-m>
      <y-m>-10</y-m>
      <z-m>3.2</z-m>
      <heading-deg>0</heading-deg>
      <pitch-deg>-3</pitch-deg>
      <fov-deg>50</fov-deg>
    </camera>
    <rendering><sun><elevation-deg>-7</elevation-deg></sun></rendering>
    <environment><visibility-m>120</visibility-m></environment>
    <sim><rendering><lamps><beam-samples>32</beam-samples></lamps></rendering></sim>
  </properties>
</PropertyList>
