<?xml version="1.0" encoding="utf-8"?>
<!-- What Shaders/pbr-air.glsl needs. The high numbers keep clear of an effect's own. -->
<PropertyList>
  <technique>
    <pass>
      <texture-unit n="80">
        <unit>80</unit><type>buffer</type><name>sky-table</name>
      </texture-unit>

      <program>
        <define n="80"><name>HAZE</name><value><use>haze</use></value></define>
      </program>

      <uniform n="80"><name>sky_table</name><type>sampler-2d</type><value>80</value></uniform>
    </pass>
  </technique>
</PropertyList>
