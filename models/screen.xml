<?xml version="1.0" encoding="utf-8"?>
<!-- Shows what a camera draws to the texture named "screen". -->
<PropertyList>
  <path>screen.obj</path>

  <effect>
    <inherits-from>Effects/camera-screen</inherits-from>
    <parameters><camera-texture>screen</camera-texture></parameters>
    <object-name>screen</object-name>
  </effect>
</PropertyList>
