using System.Numerics.Tensors;
using EarRecognizer.Audio;
using EarRecognizer.Core;
using EarRecognizer.Training.Network;
using EarRecognizer.Training.Scenes;

namespace EarRecognizer.Training.Speech;

/// <summary>Finds the speech in recordings that have no text, in any language, by what a trunk hears. Clicks and breaths are passed over.</summary>
internal sealed class WordFinder(CausalNetwork network) : IDisposable
{
    /// <summary>A phrase may pause for this long, 0.42 s. A longer pause parts two takes.</summary>
    public const int PhrasePauseHops = 28;

    /// <summary>A word's weak first and last sounds lie within this of its loud ones.</summary>
    private const int WeakEdgeHops = 14;

    private const int LeastSpeechHops = 4;

    /// <summary>Speech that is found within this, 0.24 s, of a recording's start may have begun with it.</summary>
    private const int EdgeHops = 16;

    /// <summary>The quiet that is supposed before such a recording, 0.6 s.</summary>
    private const int LeadHops = 40;

    private static readonly short[] Lead = new Random(0).GetItems<short>([-2, -1, 0, 1, 2], LeadHops * Framing.Hop);

    private readonly ThreadLocal<NetworkWorker> _workers = new(() => new NetworkWorker(network));

    /// <summary>The recording with each stretch of speech as a word, and with no words if it has none.</summary>
    public Spoken Listen(Take take, string text, int pauseHops = PhrasePauseHops)
    {
        Spoken plain = Find(take, text, pauseHops);
        if (plain.Words is [{ Start: >= EdgeHops }, ..])
        {
            return plain;
        }

        // The network takes the first sound to have lasted, and so for the room. In a trimmed recording that is the word itself.
        Spoken led = Find(take with { Samples = [.. Lead, .. take.Samples] }, text, pauseHops);
        return Spoken.Of(take, led.States[LeadHops..], led.Words.Where(word => word.End > LeadHops).Select(word => (text, Math.Max(0, word.Start - LeadHops), word.End - LeadHops)));
    }

    public void Dispose() => _workers.Dispose();

    private Spoken Find(Take take, string text, int pauseHops)
    {
        int width = network.Head.OutputWidth, hops = take.Samples.Length / Framing.Hop;
        float[] scores = _workers.Value!.Score(Cepstra.Of(take.Samples, Labeller.HangoverHops + 1));
        byte[] states = [.. Enumerable.Range(PhoneStates.DelayHops, hops).Select(frame => (byte)TensorPrimitives.IndexOfMax<float>(scores.AsSpan(frame * width, PhoneStates.Count)))];
        var words = new List<(string Text, int Start, int End)>();
        foreach (var (opened, closed) in Runs.Where(hops + Labeller.HangoverHops, frame => scores[(frame * width) + CausalNetwork.SpeechOutput] > 0))
        {
            int start = Math.Max(0, opened - Labeller.OnsetHops), end = Math.Min(hops, closed - Labeller.HangoverHops);
            if (end - start < LeastSpeechHops)
            {
                continue;
            }

            start -= states[..start].Reverse().Take(WeakEdgeHops).TakeWhile(state => state != PhoneStates.Silence).Count();
            end += states[end..].Take(WeakEdgeHops).TakeWhile(state => state != PhoneStates.Silence).Count();
            if (words is [.., var last] && start - last.End <= pauseHops)
            {
                start = last.Start;
                words.RemoveAt(words.Count - 1);
            }

            words.Add((text, start, end));
        }

        return Spoken.Of(take, [.. states.Select((state, hop) => words.Any(word => hop >= word.Start && hop < word.End) ? state : PhoneStates.Silence)], words);
    }
}
