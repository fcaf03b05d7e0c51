<?xml version="1.0" encoding="utf-8"?>
<!-- The demo, with a screen that shows it from the air. -->
<PropertyList>
  <model>
    <path>demo.xml</path>
  </model>

  <model>
    <path>screen.xml</path>
    <offsets><x-m>-2.6</x-m><y-m>-5.5</y-m><heading-deg>25</heading-deg></offsets>
  </model>

  <properties>
    <sim>
      <rendering>
        <camera-group>
          <camera>
            <texture><name>screen</name><width>512</width><height>288</height></texture>
            <view>
              <absolute>true</absolute>
              <x>-16</x><y>-22</y><z>17</z>
              <look-at><x>2</x><y>3</y><z>1</z></look-at>
            </view>
            <fov-deg>45</fov-deg>
          </camera>
        </camera-group>
      </rendering>
    </sim>
  </properties>
</PropertyList>
