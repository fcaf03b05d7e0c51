<?xml version="1.0" encoding="utf-8"?>
<!-- Low quality: hard shadows near the camera, no bloom and no ambient occlusion. -->
<PropertyList>
  <sim>
    <rendering>
      <shadows>
        <enabled type="bool">true</enabled>
        <map-size type="int">1024</map-size>
        <num-cascades type="int">3</num-cascades>
        <filtering type="int">1</filtering>
      </shadows>
      <rembrandt>
        <bloom type="bool">false</bloom>
        <ambient-occlusion type="bool">false</ambient-occlusion>
        <ambient-occlusion-buffers type="bool">false</ambient-occlusion-buffers>
      </rembrandt>
      <shaders>
        <lights type="float">1</lights>
      </shaders>
    </rendering>
  </sim>
</PropertyList>
