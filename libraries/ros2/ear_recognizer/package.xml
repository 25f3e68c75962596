<?xml version="1.0"?>
<package format="3">
  <name>ear_recognizer</name>
  <version>1.4.0</version>
  <description>Offline voice control: publishes what EarRecognizer hears as velocities and words.</description>
  <!-- ROS demands an address, and the project has none. -->
  <maintainer email="noreply@earrecognizer.invalid">EarRecognizer contributors</maintainer>
  <license>MIT</license>

  <exec_depend>geometry_msgs</exec_depend>
  <exec_depend>launch</exec_depend>
  <exec_depend>launch_ros</exec_depend>
  <exec_depend>rcl_interfaces</exec_depend>
  <exec_depend>rclpy</exec_depend>
  <exec_depend>std_msgs</exec_depend>
  <test_depend>python3-pytest</test_depend>

  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
