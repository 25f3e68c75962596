using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Live.Robot;

// What the firmware's robot code expects of a board, on a computer.
namespace EarRecognizer.App.Devices
{
    /// <summary>The driver asks the time only as it is made, which is 0 on its caller's clock. After that it is told.</summary>
    internal static class Clock
    {
        public static int Milliseconds => 0;

        public static void Sleep(int milliseconds) => System.Threading.Thread.Sleep(milliseconds);
    }

    /// <summary>There are no LEDs. This keeps what they would show.</summary>
    internal sealed class Panel
    {
        public bool HasBuzzer { get; set; }

        public int Code { get; private set; }

        /// <summary>The robot has acknowledged a spoken command since this was cleared.</summary>
        public bool IsObeyed { get; set; }

        public void ShowCode(int code) => Code = code;

        public void ShowObeyed() => IsObeyed = true;

        public void ShowRejected() => Code = RobotCodes.NotRecognized;

        public void ShowFault(Fault fault) => Code = fault == Fault.None ? RobotCodes.None : RobotCodes.Error;
    }
}

namespace EarRecognizer.App.Links
{
    internal sealed class Uarts(Func<int, RobotLine> open)
    {
        public const int RobotBufferBytes = 256;

        public RobotLine Robot(int baud) => open(baud);
    }
}

namespace EarRecognizer.App.Listening
{
    internal sealed class Ear(Recognizer recognizer)
    {
        public bool HearsVoice => recognizer.HearsVoice;

        public bool InSound => recognizer.Listener.InWord;

        /// <summary>A level spans two hops, so it is the peak of a read of two.</summary>
        public int PeakQ8 => recognizer.Listener.LevelQ8;
    }

    internal sealed class Hearing(Recognizer recognizer)
    {
        public const int HopsPerRead = 2;

        public Ear Ear { get; } = new(recognizer);

        public long Hops => recognizer.Listener.Hops;

        public bool HearsOwnSound => recognizer.HearsOwnSound;
    }
}
