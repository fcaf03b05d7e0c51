<?xml version="1.0" encoding="utf-8"?>
<!-- Part of pbr.xml: the tables that Shaders/pbr-air.glsl reads. -->
<PropertyList>
  <buffer>
    <name>sky-table</name>
    <internal-format>rgba32f</internal-format>
    <width>48</width>
    <height>96</height>
    <wrap-mode>clamp-to-edge</wrap-mode>
  </buffer>

  <stage>
    <name>sky-table</name>
    <type>fullscreen</type>
    <order-num>2</order-num>
    <cache>true</cache>
    <effect>Effects/pbr-sky-table</effect>
    <attachment><component>color0</component><buffer>sky-table</buffer></attachment>
  </stage>
</PropertyList>
