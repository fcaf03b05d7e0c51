<?xml version="1.0" encoding="utf-8"?>
<!-- Part of default.xml: ambient occlusion that keeps to the edges of objects and to a radius in metres. -->
<PropertyList>
  <buffer>
    <name>occlusion-1</name>
    <condition><property>/sim/rendering/occlusion/fine</property></condition>
    <internal-format>rg16f</internal-format>
    <scale-factor>0.5</scale-factor>
    <wrap-mode>clamp-to-edge</wrap-mode>
  </buffer>
  <buffer>
    <name>occlusion-2</name>
    <condition><property>/sim/rendering/occlusion/fine</property></condition>
    <internal-format>rg16f</internal-format>
    <scale-factor>0.5</scale-factor>
    <wrap-mode>clamp-to-edge</wrap-mode>
  </buffer>
  <buffer>
    <name>occlusion</name>
    <condition><property>/sim/rendering/occlusion/fine</property></condition>
    <internal-format>r8</internal-format>
    <scale-factor>0.5</scale-factor>
    <wrap-mode>clamp-to-edge</wrap-mode>
  </buffer>

  <stage>
    <name>occlusion</name>
    <type>fullscreen</type>
    <order-num>5</order-num>
    <condition><property>/sim/rendering/occlusion/fine</property></condition>
    <effect>Effects/occlusion</effect>
    <attachment><component>color0</component><buffer>occlusion-1</buffer></attachment>
  </stage>
  <stage>
    <name>occlusion-blur-1</name>
    <type>fullscreen</type>
    <order-num>6</order-num>
    <condition><property>/sim/rendering/occlusion/fine</property></condition>
    <effect>
      <inherits-from>Effects/occlusion-blur</inherits-from>
      <parameters><source>occlusion-1</source><direction>1 0</direction></parameters>
    </effect>
    <attachment><component>color0</component><buffer>occlusion-2</buffer></attachment>
  </stage>
  <stage>
    <name>occlusion-blur-2</name>
    <type>fullscreen</type>
    <order-num>7</order-num>
    <condition><property>/sim/rendering/occlusion/fine</property></condition>
    <effect>
      <inherits-from>Effects/occlusion-blur</inherits-from>
      <parameters><source>occlusion-2</source><direction>0 1</direction></parameters>
    </effect>
    <attachment><component>color0</component><buffer>occlusion</buffer></attachment>
  </stage>
</PropertyList>
