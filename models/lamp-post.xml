<?xml version="1.0" encoding="utf-8"?>
<!-- The smallest scene with a lamp. Here x is east, y north and z up, in metres. -->
<PropertyList>
  <path>lamp-post.obj</path>

  <animation>
    <type>light</type>
    <name>lamp</name>
    <light-type>point</light-type>
    <position><x>0</x><y>0</y><z>3.2</z></position>
    <diffuse><r>1</r><g>0.75</g><b>0.45</b></diffuse>
    <specular><r>1</r><g>0.75</g><b>0.45</b></specular>
    <attenuation><c>0.2</c><l>0</l><q>0.08</q></attenuation>
    <far-m>12</far-m>
  </animation>
</PropertyList>
