"""Starts the node. Each of its parameters is an argument, as in `speed:=0.1`."""

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument
from launch.substitutions import LaunchConfiguration
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

from ear_recognizer.settings import DEFAULTS


def generate_launch_description() -> LaunchDescription:
    defaults: dict[str, object] = {**DEFAULTS, "use_sim_time": False}
    return LaunchDescription([
        *(DeclareLaunchArgument(name, default_value=str(default)) for name, default in defaults.items()),
        DeclareLaunchArgument("cmd_vel", default_value="cmd_vel", description="The topic for the velocities."),
        Node(
            package="ear_recognizer",
            executable="listen",
            output="screen",
            # Without its type, a text would be read as YAML.
            parameters=[{
                name: ParameterValue(LaunchConfiguration(name), value_type=str if isinstance(default, str) else None)
                for name, default in defaults.items()}],
            remappings=[("cmd_vel", LaunchConfiguration("cmd_vel"))],
        ),
    ])
