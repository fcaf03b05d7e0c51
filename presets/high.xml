<?xml version="1.0" encoding="utf-8"?>
<!-- High quality: fine, smooth shadows, bloom and ambient occlusion. -->
<PropertyList>
  <sim>
    <rendering>
      <shadows>
        <enabled type="bool">true</enabled>
        <map-size type="int">4096</map-size>
        <num-cascades type="int">4</num-cascades>
        <filtering type="int">3</filtering>
      </shadows>
      <rembrandt>
        <bloom type="bool">true</bloom>
        <ambient-occlusion type="bool">true</ambient-occlusion>
        <ambient-occlusion-buffers type="bool">true</ambient-occlusion-buffers>
      </rembrandt>
      <shaders>
        <lights type="float">4</lights>
      </shaders>
    </rendering>
  </sim>
</PropertyList>
