using EarRecognizer.Core;
using EarRecognizer.Link;

namespace EarRecognizer.App.Robot
{
    /// <summary>Puts what the robot is told into the bytes of one protocol. It never waits for the robot.</summary>
    internal abstract partial class RobotPort
    {
        /// <summary>An autopilot's burst of telemetry must fit while the interpreter scores, or its heartbeat is lost with it.</summary>
        public const int ReceiveBufferBytes = 1024;

        /// <summary>Nothing is out that may have to be sent again.</summary>
        public abstract bool IsIdle { get; }

        /// <summary>What it sends depends on the time, so a recording must not be heard faster than it was made.</summary>
        public virtual bool KeepsTime => false;

        /// <summary>While it is set, a command is resent until its deadline, for a robot that may be about to listen.</summary>
        public bool IsPatient { get; set; }

        /// <summary>How long the last finished code took to be acknowledged, or -1 if it never was.</summary>
        public int AcknowledgedAfterMs { get; protected set; } = -1;

        /// <summary>Codes that were given up. It wraps.</summary>
        public int Unacknowledged { get; protected set; }

        /// <summary>What a vehicle's heartbeats say of it.</summary>
        public VehicleState Vehicle { get; protected set; }

        /// <param name="model">Null before there is one.</param>
        public static RobotPort Open(IRobotLine line, BoardSettings settings, Model? model, int nowMs)
        {
            line.Open(settings[Setting.RobotBaud]);
            RobotPort port = settings.Protocol == RobotProtocol.Text ? new TextPort(line, settings)
                : settings.Protocol == RobotProtocol.Mavlink ? new MavlinkPort(line, settings, nowMs) : (RobotPort)new CodePort(line, settings, nowMs);
            if (model != null)
            {
                port.UseModel(model);
            }

            return port;
        }

        /// <summary>True if the robot is now stopped with other bytes than before.</summary>
        public virtual bool UseModel(Model model) => false;

        /// <summary>Sends a stop at once, in place of anything that was waiting or being repeated.</summary>
        public abstract void Stop(int code, SendReason reason, int nowMs);

        /// <summary>Sends an accepted word, but never after the deadline.</summary>
        /// <returns><see cref="SendReason.Command"/>, or the reason for which a stop must go in its place.</returns>
        public abstract SendReason Command(WordResult word, Model model, int nowMs, int deadlineMs);

        /// <summary>Sends a code that moves nothing, where the protocol has such codes.</summary>
        public virtual void Send(int code, SendReason reason, int nowMs)
        {
        }

        /// <summary>Reads the robot's answers, and sends again what is due.</summary>
        public abstract Delivery Service(int nowMs);

        /// <summary>The next so many bytes tell a robot that has no codes what this one does. With a length of 0, they tell it nothing.</summary>
        protected static void Tell(SendReason reason, int code, int length, bool isRepeat) => TraceTelling(reason, code, length, isRepeat);

        /// <summary>For a virtual board. On a real one the call is compiled away.</summary>
        static partial void TraceTelling(SendReason reason, int code, int length, bool isRepeat);
    }
}
