<launch>
  <arg name="track" description="A map's YAML file, or a track file"/>
  <arg name="params" default="$(find-pkg-share vecgame_ros)/config/car.yaml"/>
  <arg name="measured" default="$(var params)" description="What vecgame identify wrote"/>
  <node pkg="vecgame_ros" exec="pilot" name="vecgame" output="screen">
    <param from="$(var params)"/>
    <param from="$(var measured)"/>
    <param name="track" value="$(var track)"/>
  </node>
</launch>
