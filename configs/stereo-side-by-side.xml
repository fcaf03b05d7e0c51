<?xml version="1.0" encoding="utf-8"?>
<!-- The left eye on the left and the right eye on the right. They are 64 mm apart, and what is 8 m away
     seems to lie in the screen. -->
<PropertyList>
  <sim>
    <rendering>
      <camera-group>
        <camera>
          <viewport><width>50%</width></viewport>
          <view><x>-0.032</x></view>
          <convergence-m>8</convergence-m>
        </camera>
        <camera>
          <viewport><x>50%</x><width>50%</width></viewport>
          <view><x>0.032</x></view>
          <convergence-m>8</convergence-m>
        </camera>
      </camera-group>
    </rendering>
  </sim>
</PropertyList>
