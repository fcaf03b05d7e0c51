<?xml version="1.0" encoding="utf-8"?>
<!-- For glasses with red on the left and cyan on the right. The eyes are 64 mm apart, and what is 8 m
     away seems to lie in the screen. -->
<PropertyList>
  <sim>
    <rendering>
      <camera-group>
        <camera>
          <channels>red</channels>
          <view><x>-0.032</x></view>
          <convergence-m>8</convergence-m>
        </camera>
        <camera>
          <channels>cyan</channels>
          <view><x>0.032</x></view>
          <convergence-m>8</convergence-m>
        </camera>
      </camera-group>
    </rendering>
  </sim>
</PropertyList>
