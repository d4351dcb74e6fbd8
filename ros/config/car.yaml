# For a 1:10 car with f1tenth_system and a particle filter. Copy it, and measure your car:
# docs/tutorial.md says how. Units are metres, seconds and radians.
/**:  # whatever the node's name and namespace
  ros__parameters:
    # Only these three, the zones, planner.clearance and planner.defend can be changed while it runs.
    enabled: false  # until true, the car is told to stand
    max_speed: 1.5
    pace: 1.0  # a share of the line's speeds, in bends too
    # zones:
    #   hairpin: {from: 12.0, to: 17.5, grip_share: 0.7, speed_limit: 2.5, room: 0.1, passing: false}

    record: ""  # a folder: each start of the node logs to a new file in it, about 10 MB a minute
    lessons: ""  # a file: what it has learnt is saved there whenever it stops, and read at the start

    # track: /path/to/map.yaml  # or a track file; the launch file sets it
    # track_start: [0.0, 0.0, 0.0]  # x, y and heading of a place on a map's track
    # race_line: /path/to/line.csv  # in place of the pilot's own line

    # Where the car is.
    localise: false  # true finds the pose from the scan alone; a rough one on /initialpose helps
    map_frame: map  # a pose or a detection in any other frame is refused
    pose_topic: /pf/pose/odom
    pose_type: odometry  # or pose (PoseStamped), pose_with_covariance, or tf for AMCL and slam_toolbox
    car_frame: base_link  # with tf: the frame whose pose is read
    pose_delay: 0.0  # by which poses are older than their stamps; with a lidar and a map it is learnt
    pose_offset: -0.11  # from the point that the pose is of, forward to the body's centre
    wheel_topic: /odom  # only its speed and yaw rate are read, with either sign; "" if there is none
    wheel_yaw_rate: false  # true if that comes from a gyro, and not from the steering command
    imu_topic: /sensors/imu/raw  # a gyro for the wheels; its unit and sign are found in the first bend
    timeout: 0.3  # the car stops when its pose or its scan is older than this

    # Where the other cars come from: none, scan, poses (a PoseArray) or odometry (a topic each).
    others: scan
    # others_topics: [/opponent/odom]
    scan_topic: /scan
    scan_frame: laser
    lidar:
      x: 0.11  # from the body's centre
      y: 0.0
      heading: 0.0
      margin: 0.4  # car widths from the road's edge within which an echo is of the wall
      upside_down: false
    slow_when_blind: true  # stay able to stop within the road that has lately been seen

    drive_topic: /drive
    sent_topic: /ackermann_cmd  # what the car really gets, after the gamepad has had its say
    drive: true  # false plans only; with no sent_topic it then listens on drive_topic
    rate: 50.0  # the least commands a second; each pose brings one too

    car:
      length: 0.58
      width: 0.31
      front_axle: 0.15875  # from the body's centre
      rear_axle: 0.17145
      top_speed: 5.0  # the stock vesc.yaml clips at 5.04
      drive_limit: 4.0  # the most forward acceleration
      grip: 5.0  # the most acceleration in any direction; this is for a smooth floor
      max_steering: 0.26  # it clips at +0.313 and -0.263; raise this if you have widened that
      steering_rate: 3.2

    # docs/pilot.md has the keys. The body and the tyres are guessed from the car's size.
    chassis:
      steering_delay: 0.12  # these two are fitted to the logs of a real car
      steering_lag: 0.07
      speed_lag: 0.21  # the pilot corrects these two as it drives
      braking_lag: 0.15
      reverse_speed: 0.0  # above 0, it backs out when it is stuck
    noise:
      position: 0.04
    planner:
      method: certified
      # guard: {other_braking: 8.0}  # docs/guard.md has what the guard assumes
