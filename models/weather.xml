<?xml version="1.0" encoding="utf-8"?>
<!-- Rain and snow for any scene. Load it with the scene, and set /environment/rain-norm or
     /environment/snow-norm. -->
<PropertyList>
  <particles>
    <name>rain</name>
    <condition>
      <greater-than><property>/environment/rain-norm</property><value>0</value></greater-than>
    </condition>
    <follow-camera>true</follow-camera>
    <box>
      <x-m>20</x-m><y-m>20</y-m><z-m>20</z-m>
      <count>40000</count>
      <radius-m><random><min>0.002</min><max>0.004</max></random></radius-m>
      <color><red>0.85</red><green>0.9</green><blue>1</blue></color>
      <opacity>0.7</opacity>
    </box>
    <effect>
      <inherits-from>Effects/precipitation</inherits-from>
      <parameters>
        <amount><use>/environment/rain-norm</use></amount>
      </parameters>
    </effect>
  </particles>

  <particles>
    <name>snow</name>
    <condition>
      <greater-than><property>/environment/snow-norm</property><value>0</value></greater-than>
    </condition>
    <follow-camera>true</follow-camera>
    <box>
      <x-m>20</x-m><y-m>20</y-m><z-m>20</z-m>
      <count>40000</count>
      <radius-m><random><min>0.006</min><max>0.016</max></random></radius-m>
      <opacity>0.95</opacity>
    </box>
    <effect>
      <inherits-from>Effects/precipitation</inherits-from>
      <parameters>
        <amount><use>/environment/snow-norm</use></amount>
        <fall-speed-mps>1</fall-speed-mps>
        <sway-m>0.25</sway-m>
        <exposure-sec>0.008</exposure-sec>
      </parameters>
    </effect>
  </particles>
</PropertyList>
