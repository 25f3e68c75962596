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

        foreach (SteeringWarning warning in vocabulary.Words.Where(word => !word.IsWake && word.NextMode is null).Select(word => On(word, vocabulary.StopCode)).OfType<SteeringWarning>())
        {
            yield return warning;
        }

        foreach (IGrouping<byte, string> sharing in vocabulary.Words.Where(word => word.NextMode is null).GroupBy(word => word.Code, word => word.Text).Where(words => words.Count() > 1))
        {
            // A word that asks for the code has the first claim to it.
            string[] claims = [.. sharing.OrderBy(word => ExampleRobot.CodeMeantBy(word) != sharing.Key)];
            string? odd = claims.Skip(1).FirstOrDefault(word => !ExampleRobot.MeanTheSame(word, claims[0]));
            yield return new(
                $"{Wording.Quoted(sharing)} {(claims.Length == 2 ? "both" : "all")} send {sharing.Key}, so a robot cannot tell them apart.{(odd is null ? " That does no harm if you mean the same by them." : "")}",
                $"--codes {odd ?? claims[^1]}=N");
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

        if (word.Code == stopCode || !ExampleRobot.Moves(word.Code))
        {
            return null;
        }

        string idle = $"--codes {word.Text}=N, with N from {ExampleRobot.FirstIdleCode} up";
        return !word.IsMotion ? new($"'{word.Text}' is marked as starting no motion, so no timeout follows it. But for its code {word.Code} the example robot {action}.", idle)
            : ExampleRobot.AsksForNoDriving(word.Text) ? new($"'{word.Text}' sends {word.Code}, for which the example robot {action}.", idle)
            : null;
    }
}
