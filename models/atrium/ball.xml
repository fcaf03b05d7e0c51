<?xml version="1.0" encoding="utf-8"?>
<!-- Each use gives its material in an <overlay>. -->
<PropertyList>
  <path>ball.obj</path>

  <effect>
    <inherits-from>Effects/model-physical</inherits-from>
    <object-name>ball</object-name>
  </effect>
</PropertyList>
