<?xml version="1.0" encoding="utf-8"?>
<?xml-model href="../schemas/pipeline.xsd"?>
<!-- The default frame with the good things switched on. A scene's own settings, and then those of
     the command line, win over these. -->
<PropertyList include="default.xml">
  <properties>
    <sim>
      <rendering>
        <depth-mode>reversed</depth-mode>
        <hdr><enabled>true</enabled></hdr>
        <anti-aliasing><fxaa>true</fxaa></anti-aliasing>
        <occlusion><fine>true</fine></occlusion>
        <lamps><shadow-filtering>3</shadow-filtering><beam-samples>24</beam-samples></lamps>
        <transparent><lamps>true</lamps><shadows>true</shadows></transparent>
        <shadows>
          <two-sided>true</two-sided>
          <automatic-splits>true</automatic-splits>
          <cascade-blend>0.1</cascade-blend>
          <soft>pcss</soft>
        </shadows>
        <rembrandt>
          <ambient-occlusion>true</ambient-occlusion>
          <ambient-occlusion-strength>0.9</ambient-occlusion-strength>
          <bloom-strength>1.3</bloom-strength>
          <cinema>
            <vignette>true</vignette>
            <inner-circle>0.7</inner-circle>
            <outer-circle>3</outer-circle>
          </cinema>
        </rembrandt>
      </rendering>
    </sim>
  </properties>
</PropertyList>
