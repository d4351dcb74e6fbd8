# For f1tenth_gym_ros. car.yaml explains every parameter.
/**:
  ros__parameters:
    enabled: true  # nothing moves in the simulator until every car has been sent a command
    max_speed: 8.0

    pose_topic: /ego_racecar/odom
    wheel_topic: /ego_racecar/odom  # its twist has the speed and the yaw rate

    # The other car's true state. To find it with the lidar, write `others: scan` instead.
    others: odometry
    others_topics: [/ego_racecar/opp_odom]
    scan_topic: /scan
    scan_frame: ego_racecar/laser
    lidar:
      x: 0.275  # the bridge's scan_distance_to_base_link

    # The simulator's car.
    chassis:
      mass: 3.74
      inertia: 0.04712
      height: 0.074
      friction: 1.0489
      front_stiffness: 4.718
      rear_stiffness: 5.4562
      steering_delay: 0.02
      steering_lag: 0.02
      speed_lag: 0.21
      braking_lag: 0.0526
