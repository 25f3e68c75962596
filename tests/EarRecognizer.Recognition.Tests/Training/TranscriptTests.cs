using System.Text;
using EarRecognizer.Audio;
using EarRecognizer.Common;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Recognition.Tests;

public sealed class TranscriptTests : IDisposable
{
    private const string Text = "DON’T go—“left”,\r\nsag\u0306a 2 -o'clock' [[x]] <b>";

    private readonly TempFolder _folder = new();
    private readonly RecordingLog _log = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void TheWordsAreReadWithoutCaseAndPunctuation(string encoding)
    {
        Write("ann_1", Encoding.GetEncoding(encoding).GetBytes(Text));
        Transcript read = Assert.Single(Transcript.Read([_folder.Root], _log));

        Assert.Equal(["don't", "go", "left", "sağa", "2", "o'clock", "x", "b"], read.Words);
        Assert.Equal("ann", read.Take.Clip.Speaker);
    }

    [Fact]
    public void WhatIsLeftOutIsNamed()
    {
        Write("bare", text: null);
        Assert.Contains("has its text beside it", Assert.Throws<UserException>(() => Transcript.Read([_folder.Root], _log)).Message);

        Write("good", "go"u8.ToArray());
        Write("latin", [0x67, 0xF6]);
        Write("long", "go"u8.ToArray(), seconds: Transcript.MaxSeconds + 1);

        Assert.Equal("good", Assert.Single(Transcript.Read([_folder.Root], _log)).Take.Clip.Speaker);
        Assert.All((string[])["bare.wav", "latin.txt", "long.wav"], name => Assert.Single(_log.Warnings, warning => warning.Contains(name, StringComparison.Ordinal)));
    }

    [Fact]
    public void DamagedTextGivesPlainWordsOrAWarning()
    {
        var (random, rounds) = (new Random(1), Tampering.Rounds(usual: 200));
        Write("good", "go"u8.ToArray());
        for (int round = 0; round < rounds; round++)
        {
            byte[] whole = random.GetItems([Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32], 1).Select(encoding => (byte[])[.. encoding.Preamble, .. encoding.GetBytes(Text)]).Single();
            Write("damaged", Tampering.Change(whole, [0, 1, 2, 3, 8, 9], random)[..^random.Next(3)]);
            int warnings = _log.Warnings.Count;
            Transcript[] read = Transcript.Read([_folder.Root], _log);

            Assert.Equal(2, read.Length + _log.Warnings.Count - warnings);
            Assert.All(read.SelectMany(sentence => sentence.Words), word => Assert.Matches(@"\A[\p{L}\p{M}\p{N}][\p{L}\p{M}\p{N}']*\z", word));
        }

        Assert.InRange(_log.Warnings.Count, rounds / 10, rounds * 9 / 10);
    }

    [SkippableFact]
    public void EveryWordOfAnyTextGetsItsOwnPronunciation()
    {
        Needs.Tool("espeak-ng");
        var random = new Random(1);
        string[] odd = Transcript.WordsIn(string.Concat(random.GetItems<char>("  aeokst'7İß\u0301中क्ا٣Ⅷ½", 6 * Tampering.Rounds(usual: 200))));
        Dictionary<string, byte[]> lexicon = Transcript.Pronounce([.. odd, "left", new string('a', 300), "stop"], "en");

        Assert.Equal(odd.Distinct().Count() + 3, lexicon.Count);
        Assert.Equal(["l eh f t", "s t aa p"], ((string[])["left", "stop"]).Select(word => string.Join(' ', lexicon[word].Select(phone => Audio.Synthesis.Phones.NameOf(phone)))));
    }

    private void Write(string name, byte[]? text, int seconds = 1)
    {
        File.WriteAllBytes(_folder.PathOf(name + ".wav"), WavWriter.ToBytes(new short[seconds * AudioFile.SampleRate]));
        if (text is not null)
        {
            File.WriteAllBytes(_folder.PathOf(name + ".txt"), text);
        }
    }
}
