namespace EarRecognizer.Audio.Synthesis;

/// <summary>One run of a synthesizer. The name of the WAV file to write is added after <paramref name="Arguments"/>.</summary>
internal sealed record SpeechJob(string Voice, string Program, IReadOnlyList<string> Arguments, string Input, int ReadRate = AudioFile.SampleRate);

internal interface ISpeechEngine
{
    /// <summary>Plans a take. Successive values of <paramref name="turn"/> go through all the voices.</summary>
    SpeechJob Plan(string words, int turn, Random random);

    /// <summary>The <see cref="Phones"/> of each of the words.</summary>
    byte[][] Pronounce(IReadOnlyList<string> words);
}
