<?xml version="1.0" encoding="utf-8"?>
<!-- The main view, and a second window that shows what is behind it with a cheaper pipeline. -->
<PropertyList>
  <sim>
    <rendering>
      <camera-group>
        <camera>
          <window><name>main</name></window>
        </camera>
        <camera>
          <window><name>rear</name><width>480</width><height>270</height></window>
          <view><heading-deg>180</heading-deg></view>
          <pipeline>minimal</pipeline>
        </camera>
      </camera-group>
    </rendering>
  </sim>
</PropertyList>
