"""All that touches ROS."""

import signal
import time

import rclpy
from geometry_msgs.msg import Twist, TwistStamped
from rcl_interfaces.msg import ParameterDescriptor
from rclpy.duration import Duration
from rclpy.exceptions import ParameterException
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node
from rclpy.signals import SignalHandlerOptions
from std_msgs.msg import String

from . import bridge
from .ear_process import EarProcess
from .pilot import Velocity
from .settings import DEFAULTS, Settings, UserError, read_settings


class Topics:
    def __init__(self, node: Node, settings: Settings) -> None:
        self._node = node
        self._settings = settings
        # A queue of one, so that no old velocity is sent again ahead of a stop.
        self._velocities = node.create_publisher(TwistStamped if settings.stamped else Twist, "cmd_vel", 1)
        self._words = node.create_publisher(String, "~/words", 10)
        self._events = node.create_publisher(String, "~/events", 10)
        self._executor = SingleThreadedExecutor()
        self._executor.add_node(node)

    def drive(self, velocity: Velocity) -> None:
        message = Twist()
        message.linear.x, message.angular.z = velocity
        if self._settings.stamped:
            message = TwistStamped(twist=message)
            message.header.stamp = self._node.get_clock().now().to_msg()
            message.header.frame_id = self._settings.frame_id
        self._velocities.publish(message)

    def say(self, phrase: str) -> None:
        self._words.publish(String(data=phrase))

    def report(self, line: str) -> None:
        self._events.publish(String(data=line))

    def warn(self, warning: str) -> None:
        self._node.get_logger().warning(warning)

    def serve(self) -> None:
        """Answers `ros2 param`, and follows a simulator's clock for the stamps."""
        self._executor.spin_once(timeout_sec=0)

    def close(self) -> None:
        self._velocities.wait_for_all_acked(Duration(seconds=1))
        self._executor.shutdown()


def main() -> int:
    signals: list[int] = []
    for ending in signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT:
        signal.signal(ending, lambda number, _: signals.append(number))
    # A suspended node could not stop the robot.
    signal.signal(signal.SIGTSTP, signal.SIG_IGN)

    try:
        # The handlers of rclpy would shut ROS down before the last zero is published.
        rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
        node = Node("ear")
    except (RuntimeError, ParameterException) as error:
        raise SystemExit(f"ROS could not start: {error}\nCheck what follows --ros-args, as in -p speed:=0.1.") from None

    try:
        _listen(node, signals)
        return 0
    except UserError as error:
        node.get_logger().error(str(error))
        return 1
    finally:
        node.destroy_node()
        rclpy.shutdown()


def _listen(node: Node, signals: list[int]) -> None:
    # Any type is let in, so that speed:=1 is a number too, and a wrong value gets our own message.
    settings = read_settings({
        name: node.declare_parameter(name, default, ParameterDescriptor(read_only=True, dynamic_typing=True)).value
        for name, default in DEFAULTS.items()})
    topics = Topics(node, settings)
    node.get_logger().info(
        f"Publishing {'TwistStamped' if settings.stamped else 'Twist'} on {node.resolve_topic_name('cmd_vel')}, "
        f"at up to {settings.speed} m/s and {settings.turn_rate} rad/s.")

    ear = EarProcess(settings.command)
    try:
        bridge.run(settings, ear, topics, time, lambda: bool(signals))
    finally:
        topics.close()
        code = ear.close()

    if code != 0 and not signals:
        cause = f"was killed by signal {-code}" if code < 0 else f"failed with exit code {code}"
        raise UserError(f"Stopped, because ear {cause}. Mend what it reported above, if anything, and start again.")
