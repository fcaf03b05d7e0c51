<?xml version="1.0" encoding="utf-8"?>
<!-- The default frame with the good things switched on. A scene's own settings, and then those of
     the command line, win over these. -->
<PropertyList include="default.xml">
  <properties>
    <sim>
      <rendering>
        <rembrandt>
          <ambient-occlusion>true</ambient-occlusion>
        </rembrandt>
      </rendering>
    </sim>
  </properties>
</PropertyList>
