using EarRecognizer.Audio.Simulation;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Scenes;

/// <summary>Commands as people say them in a hurry: corrected, repeated, after "uh", after a false start, with a number, and a stop that breaks in two.</summary>
internal static class Stumble
{
    /// <summary>The parts in order, each with the hops of silence before it.</summary>
    public static IEnumerable<(int Pause, Part Part)> Draw(Cast cast, Random random)
    {
        int word = random.Next(cast.Commands.Count);
        Spoken take = random.Pick(cast.Commands[word]);
        Part said = cast.Varied(cast.Single(take, random), random);
        (int, Part) Soon(Part part) => (random.Chance(0.7) ? random.Next(1, 11) : random.Next(11, 30), part);
        switch (random.Weighted([3, 2, cast.Hesitations.Count + cast.HeardHesitations.Count > 0 ? 3 : 0, 3, cast.Stops.Count > 0 ? 3 : 0, cast.Numbers is null ? 0 : 18]))
        {
            case 0:
                return [(0, cast.Varied(cast.Command(random.Next(cast.Commands.Count), random), random)), Soon(said)];
            case 1:
                return [.. Enumerable.Range(0, random.Next(2, 4)).Select(_ => (random.Next(1, 10), cast.Varied(cast.Single(take, random), random)))];
            case 2:
                bool isHeard = cast.Hesitations.Count == 0 || (cast.HeardHesitations.Count > 0 && random.Chance(0.4));
                return [(0, isHeard ? cast.Varied(cast.Single(random.Pick(cast.HeardHesitations), random), random) : cast.Patched(random.Pick(cast.Hesitations), random)), Soon(said)];
            case 3 when !cast.IsStop(take):
                int onsetHops = Math.Min(random.Next(5, 14), (said.LoudEnd - said.LoudStart) * 2 / 5);
                Part onset = said.Between(0, said.LoudStart + onsetHops, Labeller.FalseStart).Faded(0, random.Next(40, 240));
                return [.. Enumerable.Range(0, random.Next(1, 3)).Select(_ => Soon(onset)), Soon(said)];
            case 4:
                Part stop = cast.ForStop().Varied(cast.Single(random.Pick(cast.Stops), random), random);
                int vowel = Math.Max(stop.LoudStart, Array.FindIndex(stop.States, PhoneStates.IsVowel)), cut = vowel + (int)(random.Between(0, 0.6) * (stop.LoudEnd - vowel));
                return
                [
                    (0, stop.Between(0, cut, Labeller.BrokenStop).Faded(0, random.Next(20, 160))),
                    (random.Next(Labeller.HangoverHops + Labeller.PauseHops + 4, 38), stop.Between(cut, stop.States.Length, Labeller.BrokenStop).Faded(random.Next(20, 160), 0)),
                ];
            case 5:
                return [.. random.Chance(0.5) ? [(0, said)] : Array.Empty<(int, Part)>(), .. Enumerable.Range(0, random.Next(1, 4)).Select(_ => Soon(cast.Numbers!.Next(cast, random)))];
            default:
                return [(0, said)];
        }
    }
}
