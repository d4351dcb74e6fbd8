<launch>
  <arg name="track" description="A map's YAML file, or a track file"/>
  <arg name="params" default="$(find-pkg-share vecgame_ros)/config/gym.yaml"/>
  <node pkg="vecgame_ros" exec="pilot" name="vecgame" output="screen">
    <param from="$(var params)"/>
    <param name="track" value="$(var track)"/>
  </node>
</launch>
