from setuptools import setup

setup(
    name="vecgame_ros",
    version="0.1.0",
    description="Drives a racing car with vecgame's Pilot",
    license="MIT",
    packages=["vecgame_ros"],
    data_files=[
        ("share/ament_index/resource_index/packages", ["resource/vecgame_ros"]),
        ("share/vecgame_ros", ["package.xml"]),
        ("share/vecgame_ros/config", ["config/car.yaml", "config/gym.yaml"]),
        ("share/vecgame_ros/launch", ["launch/car.launch.xml", "launch/gym.launch.xml"]),
    ],
    entry_points={"console_scripts": ["pilot = vecgame_ros.__main__:main"]},
)
