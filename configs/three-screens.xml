<?xml version="1.0" encoding="utf-8"?>
<!-- Three monitors that form one wide desktop, with the outer two turned in by 45 degrees. Lengths are
     in millimetres. At a field of view of 55 degrees, each shows what a window in its place would. -->
<PropertyList>
  <sim>
    <rendering>
      <!-- Each camera would have a vignette of its own. -->
      <rembrandt><cinema><vignette>false</vignette></cinema></rembrandt>

      <camera-group>
        <camera>
          <name>centre</name>
          <viewport><x>33.333%</x><width>33.334%</width></viewport>
          <physical-dimensions>
            <width>530</width>
            <height>300</height>
            <bezel><left>6</left><right>6</right></bezel>
          </physical-dimensions>
          <master-perspective><eye-distance>650</eye-distance></master-perspective>
        </camera>
        <camera>
          <viewport><width>33.333%</width></viewport>
          <view><heading-deg>45</heading-deg></view>
          <physical-dimensions>
            <width>530</width>
            <height>300</height>
            <bezel><left>6</left><right>6</right></bezel>
          </physical-dimensions>
          <left-of-perspective><parent-camera>centre</parent-camera></left-of-perspective>
        </camera>
        <camera>
          <viewport><x>66.667%</x><width>33.333%</width></viewport>
          <view><heading-deg>-45</heading-deg></view>
          <physical-dimensions>
            <width>530</width>
            <height>300</height>
            <bezel><left>6</left><right>6</right></bezel>
          </physical-dimensions>
          <right-of-perspective><parent-camera>centre</parent-camera></right-of-perspective>
        </camera>
      </camera-group>
    </rendering>
  </sim>
</PropertyList>
