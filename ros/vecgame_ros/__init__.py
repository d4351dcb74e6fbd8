"""A ROS 2 node that converts messages for vecgame's Pilot."""
