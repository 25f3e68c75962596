using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Training.Steering;

/// <summary>A way in which a vocabulary may steer a robot otherwise than its user means.</summary>
/// <param name="Option">What to give `ear train` to mend it.</param>
internal sealed record SteeringWarning(string Cause, string Option)
{
    public static IEnumerable<SteeringWarning> On(Vocabulary vocabulary)
    {
        CommandWord? stop = vocabulary.Words.FirstOrDefault(word => word.Code == vocabulary.StopCode);
        if (stop is null)
        {
            yield return new("There is no stop word, so only the motion timeout will stop the robot.", "--stop WORD");
        }

        if (vocabulary.StopCode != ExampleRobot.Stop)
        {
            yield return new(
                $"The board sends {vocabulary.StopCode} to stop a robot, at the timeout too. For that code the example robot {ExampleRobot.ActionOf(vocabulary.StopCode)}; it stops for {ExampleRobot.Stop}.",
                $"--stop {stop?.Text ?? "WORD"} --codes {stop?.Text ?? "WORD"}={ExampleRobot.Stop}");
        }

        foreach (SteeringWarning warning in vocabulary.Words.Where(word => !word.IsWake).Select(word => On(word, vocabulary.StopCode)).OfType<SteeringWarning>())
        {
            yield return warning;
        }

        foreach (CommandWord[] sharing in vocabulary.Words.Where(word => word.Code != vocabulary.StopCode).GroupBy(word => word.Code, (_, words) => words.ToArray()))
        {
            if (sharing.Skip(1).FirstOrDefault(word => !ExampleRobot.MeanTheSame(word.Text, sharing[0].Text)) is { } other)
            {
                yield return new($"'{sharing[0].Text}' and '{other.Text}' both send {other.Code}, so a robot does the same for both.", $"--codes {other.Text}=N");
            }
        }
    }

    private static SteeringWarning? On(CommandWord word, int stopCode)
    {
        string action = ExampleRobot.ActionOf(word.Code);
        int? meant = ExampleRobot.CodeMeantBy(word.Text);
        if (meant == ExampleRobot.Stop)
        {
            return word.Code == stopCode ? null : new($"'{word.Text}' does not stop the robot: it sends {word.Code}, for which the example robot {action}.", $"--codes {word.Text}={stopCode}");
        }

        if (meant is { } code && ExampleRobot.ActionOf(code) != action)
        {
            return new($"'{word.Text}' sends {word.Code}, for which the example robot {action}. It {ExampleRobot.ActionOf(code)} for {code}.", $"--codes {word.Text}={code}");
        }

        return !word.IsMotion && word.Code != stopCode && ExampleRobot.Moves(word.Code)
            ? new($"'{word.Text}' is marked as starting no motion, so no timeout follows it. But for its code {word.Code} the example robot {action}.", $"--codes {word.Text}=N, with N from {ExampleRobot.FirstIdleCode} up")
            : null;
    }
}
