using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.VirtualBoard.Hardware;
using EarRecognizer.VirtualBoard.Timing;

// The firmware imports these namespaces, but their classes are the virtual board's.
namespace System.IO.Hashing
{
}

namespace System.IO.Ports
{
}

// The firmware's partial methods tell the board what its pins cannot, such as what a code means.
// They also let it start counters near their limits.
namespace EarRecognizer.App.Listening
{
    internal sealed partial class BoardHearing
    {
        [Unmetered]
        static partial void PresetHop(ref long hop) => hop = Chip.Current.Board.Options.FirstHop;
    }

    internal sealed partial class NativeEar
    {
        [Unmetered]
        static partial void TraceFrames(int count) => Chip.Current.Board.FramesScored += count;
    }

    internal sealed partial class ManagedEar
    {
        [Unmetered]
        static partial void TraceFrame() => Chip.Current.Board.FramesScored++;
    }
}

namespace EarRecognizer.App.Devices
{
    internal sealed partial class Panel
    {
        [Unmetered]
        static partial void TraceBuzzer(bool isFitted) => Chip.Current.Board.Panel.Buzzer.IsFitted = isFitted;
    }
}

namespace EarRecognizer.App.Links
{
    internal sealed partial class LiveFeed
    {
        [Unmetered]
        static partial void PresetNumber(ref int number) => number = Chip.Current.Board.Options.FirstResult;
    }
}

namespace EarRecognizer.App.Robot
{
    internal sealed partial class RobotDriver
    {
        [Unmetered]
        static partial void TraceModel(Model model) => Chip.Current.Board.NoteModel(model.Bytes);

        [Unmetered]
        static partial void TraceWord(WordResult word, int ageMs, bool isLate) => Chip.Current.Board.NoteWord(
            word.StartHop, word.EndHop, word.Frames, word.BestWord, word.Code, word.IsAccepted, word.IsWhole, word.ConfidenceQ15, word.MarginQ8, word.CostsQ8,
            word.Amount, word.Mode, word.OnlyChangesMode, word.Labels, ageMs, isLate);

        [Unmetered]
        static partial void TraceSettings(BoardSettings settings) => Chip.Current.Board.NoteSettings(settings[Setting.Threshold], settings[Setting.RobotProtocol]);
    }

    internal abstract partial class RobotPort
    {
        [Unmetered]
        static partial void TraceTelling(SendReason reason, int code, int length, bool isRepeat) => Chip.Current.Board.LabelTelling((int)reason, code, length, isRepeat);
    }

    internal sealed partial class CodePort
    {
        [Unmetered]
        static partial void TraceCode(SendReason reason, bool isStop, bool isFramed) => Chip.Current.Board.LabelCode((int)reason, isStop, isFramed);
    }
}
