<?xml version="1.0" encoding="utf-8"?>
<!-- A dome master: the zenith in the middle, and the way that the camera heads at the bottom. -->
<PropertyList>
  <camera>
    <projection>fisheye</projection>
    <fov-deg>180</fov-deg>
    <pitch-deg>90</pitch-deg>
    <dome-mask>true</dome-mask>
  </camera>
  <sim>
    <rendering>
      <rembrandt><cinema><vignette>false</vignette></cinema></rembrandt>
    </rendering>
  </sim>
</PropertyList>
