namespace EarRecognizer.App.Robot
{
    /// <summary>The wire to the robot. It never fails and never waits: what cannot be sent is lost.</summary>
    internal interface IRobotLine
    {
        /// <summary>Makes it ready at this speed, after what was written at the old one has left.</summary>
        void Open(int baud);

        void Write(byte[] bytes, int offset, int count);

        /// <summary>Takes what has come, up to <see cref="RobotPort.ReceiveBufferBytes"/>, and says how much that was.</summary>
        int Receive(byte[] buffer);
    }
}
