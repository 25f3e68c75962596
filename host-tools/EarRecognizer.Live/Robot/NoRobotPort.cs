using EarRecognizer.App.Robot;
using EarRecognizer.Core;
using EarRecognizer.Link;

namespace EarRecognizer.Live.Robot;

/// <summary>Takes every command, where a program reads the events and no protocol limits what can be said.</summary>
internal sealed class NoRobotPort : RobotPort
{
    public override bool IsIdle => true;

    public override void Stop(int code, SendReason reason, int nowMs)
    {
    }

    public override SendReason Command(WordResult word, Model model, int nowMs, int deadlineMs) => SendReason.Command;

    public override Delivery Service(int nowMs) => Delivery.NoNews;
}
