<?xml version="1.0" encoding="utf-8"?>
<?xml-model href="../schemas/pipeline.xsd"?>
<!-- The same light with no G-buffer: each surface is shaded as it is drawn. There is no bloom or
     ambient occlusion, and lamps that need a volume of their own stay dark. -->
<PropertyList>
  <depth-mode><property>/sim/rendering/depth-mode</property></depth-mode>

  <buffer>
    <name>depth</name>
    <internal-format>depth-component32</internal-format>
  </buffer>
  <buffer>
    <name>lighting</name>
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

  <stage>
    <name>shadow</name>
    <attachment><component>depth</component><buffer>shadow</buffer></attachment>
  </stage>
  <stage>
    <name>lamp-shadows</name>
    <attachment><component>depth</component><buffer>lamp-shadows</buffer></attachment>
  </stage>

  <stage>
    <name>forward</name>
    <effect>Effects/forward-lighting</effect>
    <attachment><component>depth</component><buffer>depth</buffer></attachment>
    <attachment><component>color0</component><buffer>lighting</buffer></attachment>
    <pass><name>sky-clouds</name></pass>
    <pass>
      <name>beams</name>
      <condition>
        <property>/sim/rendering/lamps/beams</property>
        <greater-than>
          <property>/sim/rendering/shaders/lights</property>
          <value>0</value>
        </greater-than>
      </condition>
    </pass>
    <pass><name>transparent</name></pass>
  </stage>

  <stage>
    <name>display</name>
    <whole-picture>true</whole-picture>
    <effect>
      <inherits-from>Effects/display</inherits-from>
      <!-- This pipeline has none of these stages. -->
      <parameters>
        <after-temporal>false</after-temporal>
        <after-motion-blur>false</after-motion-blur>
        <after-tone-mapping>false</after-tone-mapping>
      </parameters>
    </effect>
  </stage>
</PropertyList>
