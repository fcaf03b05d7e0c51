<?xml version="1.0" encoding="utf-8"?>
<!-- Physically based shading in linear light. See docs/physical.md. -->
<PropertyList>
  <depth-mode><property>/sim/rendering/depth-mode</property></depth-mode>

  <properties>
    <sim>
      <rendering>
        <occlusion><fine>true</fine></occlusion>
        <shadows><two-sided>true</two-sided></shadows>
      </rendering>
    </sim>
  </properties>

  <!-- The G-buffer: see Shaders/pbr-encode.frag. -->
  <buffer>
    <name>depth</name>
    <internal-format>depth-component32</internal-format>
    <wrap-mode>clamp-to-edge</wrap-mode>
  </buffer>
  <buffer>
    <name>normal</name>
    <internal-format>rgba16</internal-format>
    <wrap-mode>clamp-to-edge</wrap-mode>
  </buffer>
  <buffer>
    <name>diffuse</name>
    <internal-format>rgba8</internal-format>
    <wrap-mode>clamp-to-edge</wrap-mode>
  </buffer>
  <buffer>
    <name>spec-emis</name>
    <internal-format>rgba16f</internal-format>
    <wrap-mode>clamp-to-edge</wrap-mode>
  </buffer>

  <buffer>
    <name>shadow</name>
    <internal-format>depth-component32</internal-format>
    <width><property>/sim/rendering/shadows/map-size</property></width>
    <height><property>/sim/rendering/shadows/map-size</property></height>
    <wrap-mode>clamp-to-edge</wrap-mode>
    <shadow-comparison>true</shadow-comparison>
  </buffer>
  <buffer>
    <name>lamp-shadows</name>
    <internal-format>depth-component32</internal-format>
    <width><property>/sim/rendering/lamps/shadow-map-size</property></width>
    <height><property>/sim/rendering/lamps/shadow-map-size</property></height>
    <wrap-mode>clamp-to-edge</wrap-mode>
    <shadow-comparison>true</shadow-comparison>
  </buffer>

  <!-- Tables, which are made again only when what they are made from changes. -->
  <buffer>
    <name>reflectance</name>
    <internal-format>rg16</internal-format>
    <width>32</width>
    <height>32</height>
    <wrap-mode>clamp-to-edge</wrap-mode>
  </buffer>
  <buffer>
    <name>environment</name>
    <internal-format>rgba32f</internal-format>
    <width>256</width>
    <height>128</height>
    <wrap-mode>clamp-to-edge</wrap-mode>
    <mipmaps>true</mipmaps>
  </buffer>
  <buffer>
    <name>probe</name>
    <internal-format>rgba32f</internal-format>
    <width>512</width>
    <height>256</height>
    <wrap-mode>clamp-to-edge</wrap-mode>
  </buffer>
  <buffer>
    <name>meter</name>
    <internal-format>rgba32f</internal-format>
    <width>1</width>
    <height>1</height>
    <wrap-mode>clamp-to-edge</wrap-mode>
  </buffer>
  <buffer>
    <name>local-probes</name>
    <internal-format>rgba32f</internal-format>
    <width>256</width>
    <height>1024</height>
    <wrap-mode>clamp-to-edge</wrap-mode>
  </buffer>

  <!-- Radiance times the exposure, and the same for the screen. -->
  <buffer>
    <name>lighting</name>
    <internal-format>rgba16f</internal-format>
    <wrap-mode>clamp-to-edge</wrap-mode>
  </buffer>
  <buffer>
    <name>tone-mapped</name>
    <internal-format>rgba8</internal-format>
    <wrap-mode>clamp-to-edge</wrap-mode>
  </buffer>

  <part include="pipelines/parts/atmosphere.xml" omit-node="y"/>
  <part include="pipelines/parts/occlusion.xml" omit-node="y"/>
  <part include="pipelines/parts/motion.xml" omit-node="y"/>

  <stage>
    <name>geometry</name>
    <effect>Effects/pbr-geometry</effect>
    <attachment><component>depth</component><buffer>depth</buffer></attachment>
    <attachment><component>color0</component><buffer>normal</buffer></attachment>
    <attachment><component>color1</component><buffer>diffuse</buffer></attachment>
    <attachment><component>color2</component><buffer>spec-emis</buffer></attachment>
  </stage>
  <stage>
    <name>shadow</name>
    <attachment><component>depth</component><buffer>shadow</buffer></attachment>
  </stage>
  <stage>
    <name>lamp-shadows</name>
    <attachment><component>depth</component><buffer>lamp-shadows</buffer></attachment>
  </stage>

  <stage>
    <name>reflectance</name>
    <type>fullscreen</type>
    <order-num>20</order-num>
    <cache>true</cache>
    <effect>Effects/pbr-reflectance</effect>
    <attachment><component>color0</component><buffer>reflectance</buffer></attachment>
  </stage>
  <stage>
    <name>environment</name>
    <type>fullscreen</type>
    <order-num>21</order-num>
    <cache>true</cache>
    <effect>Effects/pbr-surroundings</effect>
    <attachment><component>color0</component><buffer>environment</buffer></attachment>
  </stage>
  <stage>
    <name>probe</name>
    <type>fullscreen</type>
    <order-num>22</order-num>
    <cache>true</cache>
    <effect>Effects/pbr-probe</effect>
    <attachment><component>color0</component><buffer>probe</buffer></attachment>
  </stage>
  <stage>
    <name>meter</name>
    <type>fullscreen</type>
    <order-num>23</order-num>
    <cache>true</cache>
    <effect>Effects/pbr-meter</effect>
    <attachment><component>color0</component><buffer>meter</buffer></attachment>
  </stage>
  <stage>
    <name>probes</name>
    <order-num>24</order-num>
    <source>lighting</source>
    <effect>Effects/pbr-local-probe</effect>
    <attachment><component>color0</component><buffer>local-probes</buffer></attachment>
  </stage>

  <stage>
    <name>lighting</name>
    <order-num>50</order-num>
    <attachment><component>depth</component><buffer>depth</buffer></attachment>
    <attachment><component>color0</component><buffer>lighting</buffer></attachment>

    <pass>
      <name>sky-clouds</name>
      <effect>Effects/pbr-sky</effect>
    </pass>
    <pass>
      <name>lights</name>
      <effect>Effects/pbr-shade</effect>
      <all-light>true</all-light>
    </pass>
    <pass>
      <name>transparent</name>
      <effect>Effects/pbr-transparent</effect>
    </pass>
  </stage>

  <stage>
    <name>tone-mapping</name>
    <type>fullscreen</type>
    <order-num>950</order-num>
    <effect>Effects/pbr-tone-mapping</effect>
    <attachment><component>color0</component><buffer>tone-mapped</buffer></attachment>
  </stage>

  <stage>
    <name>display</name>
    <effect>
      <inherits-from>Effects/display</inherits-from>
      <parameters>
        <after-tone-mapping>true</after-tone-mapping>
        <bloom><condition><false/></condition></bloom>
        <exposes><condition><false/></condition></exposes>
      </parameters>
    </effect>
    <whole-picture>true</whole-picture>
  </stage>
</PropertyList>
