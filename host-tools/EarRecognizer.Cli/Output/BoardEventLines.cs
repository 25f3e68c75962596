using EarRecognizer.Link;
using EarRecognizer.Live.Robot;
using EarRecognizer.Training.Recognition;
using EarRecognizer.VirtualBoard;

namespace EarRecognizer.Cli.Output;

/// <summary>What `ear simulate` prints: a line for each thing that a virtual board's robot acts on.</summary>
internal static class BoardEventLines
{
    /// <param name="post">Gets the printing of each line. The board stands still while it runs.</param>
    public static void Follow(SimulatedBoard board, bool json, Action<Action> post)
    {
        board.Robot.Acted += acted =>
        {
            if (acted.IsResend)
            {
                return;
            }

            double time = Math.Round(board.AudioSeconds(acted.Time), 3);
            Rejection? lost = acted.Reason == SendReason.Rejected ? board.LastRejection : null;
            Said said = board.SaidIn(acted.Heard);
            string? problem = acted.Reason == SendReason.Unsent ? RobotProblems.OfHalt(acted.Reason, board.Words.Last, board.Model!, board.Protocol, VehicleState.Guided) : null;
            post(() => Console.WriteLine(json
                ? Terminal.ToJson(new { Time = time, Event = acted.Name, acted.Word, acted.Code, said.Text, said.Amount, said.Mode, said.Tags, Problem = problem, Best = lost?.Nearest, lost?.Reason, lost?.Rival, lost?.Why })
                : $"{time,8:F2} s  code {acted.Code,3}  {acted.Name} {said.After(acted.Word)}{(lost?.Why ?? problem)?.Insert(0, " ")}".TrimEnd()));
        };
        board.Decided += word =>
        {
            if (word is { IsAccepted: true, OnlyChangesMode: true })
            {
                (double time, Said said, string name) = (Math.Round(board.AudioSeconds(board.Now), 3), board.SaidIn(word), board.Model!.Words[word.BestWord]);
                post(() => Console.WriteLine(json ? Terminal.ToJson(new { Time = time, Event = "mode", Word = name, said.Text, said.Amount, said.Mode, said.Tags }) : $"{time,8:F2} s            mode {said.Mode}"));
            }
        };
        board.Woke += () =>
        {
            double time = Math.Round(board.AudioSeconds(board.Now), 3);
            post(() => Console.WriteLine(json ? Terminal.ToJson(new { Time = time, Event = "wake" }) : $"{time,8:F2} s            wake"));
        };
    }
}
