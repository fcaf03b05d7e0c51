<?xml version="1.0" encoding="utf-8"?>
<!-- Medium quality: soft-edged shadows and bloom. -->
<PropertyList>
  <sim>
    <rendering>
      <shadows>
        <enabled type="bool">true</enabled>
        <map-size type="int">2048</map-size>
        <num-cascades type="int">4</num-cascades>
        <filtering type="int">2</filtering>
      </shadows>
      <rembrandt>
        <bloom type="bool">true</bloom>
        <ambient-occlusion type="bool">false</ambient-occlusion>
        <ambient-occlusion-buffers type="bool">false</ambient-occlusion-buffers>
      </rembrandt>
      <shaders>
        <lights type="float">2</lights>
      </shaders>
    </rendering>
  </sim>
</PropertyList>
