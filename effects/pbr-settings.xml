<?xml version="1.0" encoding="utf-8"?>
<!-- Where the light of pbr.xml comes from, and how it is exposed, as defines. -->
<PropertyList include="pbr-air.xml">
  <parameters>
    <uniform-light>
      <condition>
        <not-equals><property>/rendering/environment/uniform</property><value/></not-equals>
      </condition>
    </uniform-light>
    <mapped-light>
      <condition>
        <not-equals><property>/rendering/environment/map</property><value/></not-equals>
      </condition>
    </mapped-light>
    <auto-exposure>
      <condition>
        <equals><property>/rendering/exposure</property><value>auto</value></equals>
      </condition>
    </auto-exposure>
  </parameters>

  <technique>
    <pass>
      <program>
        <define n="70"><name>UNIFORM_LIGHT</name><value><use>uniform-light</use></value></define>
        <define n="71"><name>MAPPED_LIGHT</name><value><use>mapped-light</use></value></define>
        <define n="72"><name>AUTO_EXPOSURE</name><value><use>auto-exposure</use></value></define>
      </program>
    </pass>
  </technique>
</PropertyList>
