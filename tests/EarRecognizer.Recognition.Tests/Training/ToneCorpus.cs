using EarRecognizer.Audio;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recipes;

namespace EarRecognizer.Recognition.Tests;

internal static class ToneCorpus
{
    /// <summary>Each has an open vowel, which the trunk is sure to take for speech.</summary>
    public static string[] Words { get; } = [.. from first in "ae" from second in "iaoeuı" from word in (string[])[$"{first}{second}", $"i{first}{second}", $"{first}{second}e"] select word];

    /// <summary>Eight takes in a row differ in pitch, and no two words share a take's pitch and pace.</summary>
    public static Take[] Takes(string[] words, int first, int count, bool oneSpeaker = true) =>
    [
        .. words.SelectMany((word, index) => Enumerable.Range(first, count).Select(take =>
            new Take(new Clip($"tone_{word}_{take}.wav", word, oneSpeaker ? "tone" : $"tone{take}"), ToneWords.Say(word, take + (1000 * index), pitch: (index + (3 * take)) % 8)))),
    ];

    public static TrainingRequest Request(string[] words, int takes = 3, bool oneSpeaker = true) => new(new VocabularyPlan(words).Resolve(), Takes(words, 0, takes, oneSpeaker));
}
