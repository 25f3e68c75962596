using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.VirtualBoard;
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
namespace EarRecognizer.App
{
    internal sealed partial class Hearing
    {
        [Unmetered]
        static partial void PresetHop(ref long hop) => hop = Chip.Current.Board.Options.FirstHop;

        [Unmetered]
        static partial void TraceFrameScored() => Chip.Current.Board.FramesScored++;
    }

    internal sealed partial class Driver
    {
        [Unmetered]
        static partial void TraceModel(Model model) => Chip.Current.Board.NoteModel(model.Bytes);

        [Unmetered]
        static partial void TraceWord(Decision word) => Chip.Current.Board.LastWordEndHop = word.EndHop;
    }
}

namespace EarRecognizer.App.Links
{
    internal sealed partial class LiveFeed
    {
        [Unmetered]
        static partial void PresetNumber(WordResult result) => result.Number = Chip.Current.Board.Options.FirstResult;
    }

    internal sealed partial class RobotPort
    {
        [Unmetered]
        static partial void TraceCode(SendReason reason, bool isStop, bool isFramed) => Chip.Current.Board.LabelCode((int)reason, isStop, isFramed);
    }
}
