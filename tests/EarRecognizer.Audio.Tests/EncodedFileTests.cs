using EarRecognizer.Common;
using static EarRecognizer.Audio.Tests.Signals;

namespace EarRecognizer.Audio.Tests;

/// <summary>Files from the usual encoders. The waveform itself must come back, so level, delay and length are all checked.</summary>
public class EncodedFileTests
{
    public const string Mp3 = "lame --quiet IN OUT";
    public const string Vorbis = "oggenc -Q -s 1 -o OUT IN";
    public const string Opus = "opusenc --quiet --serial 1 IN OUT";

    public static TheoryData<string> Codecs => [Mp3, Vorbis, Opus];

    [SkippableTheory]
    [InlineData("sox IN -t wav -e a-law OUT", 8000, 1, 33)]
    [InlineData("sox IN -t wav -e u-law OUT", 16000, 2, 33)]
    [InlineData("sox IN -t wav -B OUT", 8000, 1, 70)]
    [InlineData("sox IN -t wav -B -b 24 OUT", 48000, 2, 70)]
    [InlineData("lame --quiet -b 32 IN OUT", 8000, 1, 20)]
    [InlineData("lame --quiet -b 64 IN OUT", 8000, 2, 20)]
    [InlineData("lame --quiet -V 2 IN OUT", 11025, 1, 20)]
    [InlineData("lame --quiet -b 64 IN OUT", 16000, 1, 20)]
    [InlineData("lame --quiet -b 64 IN OUT", 22050, 2, 20)]
    [InlineData("lame --quiet -b 64 IN OUT", 24000, 2, 20)]
    [InlineData("lame --quiet -p IN OUT", 32000, 1, 20)]
    [InlineData("lame --quiet -V 4 --add-id3v2 --tt left IN OUT", 44100, 2, 20)]
    [InlineData(Mp3, 48000, 1, 20)]
    [InlineData(Vorbis, 8000, 1, 15)]
    [InlineData(Vorbis, 44100, 2, 20)]
    [InlineData(Vorbis, 48000, 5, 15)]
    [InlineData(Vorbis, 48000, 8, 15)]
    [InlineData(Opus, 16000, 1, 10)]
    [InlineData(Opus, 48000, 2, 15)]
    [InlineData(Opus, 48000, 3, 15)]
    [InlineData("opusenc --quiet --speech --bitrate 12 IN OUT", 16000, 1, 3)]
    public void TheSoundComesBack(string encoder, int rate, int channels, int leastSnrDb) =>
        AssertIsTheCall(Decode(Encode(encoder, new WavBuilder(rate).Build([.. Enumerable.Repeat(Call(rate), channels)]))), leastSnrDb);

    [SkippableTheory]
    [MemberData(nameof(Codecs))]
    public void SpeechOnOneSideKeepsItsLevel(string encoder) =>
        AssertIsTheCall(Decode(Encode(encoder, new WavBuilder(44100).Build(new float[22050], Call(44100)))), 15);

    [SkippableTheory]
    [MemberData(nameof(Codecs))]
    public void FilesJoinedEndToEndAreReadWhole(string encoder)
    {
        byte[] file = Encode(encoder, new WavBuilder(44100).Build(Call(44100)));
        Assert.InRange(Decode([.. file, .. file]).Length, 8000, 8800);
    }

    [SkippableTheory]
    [MemberData(nameof(Codecs))]
    public void ACutFileIsRefused(string encoder)
    {
        byte[] file = Encode(encoder, new WavBuilder(44100).Build(Call(44100)));
        foreach (int length in new[] { file.Length - 1, file.Length * 3 / 4, file.Length / 2, 100 })
        {
            Assert.Contains("truncated", Assert.Throws<UserException>(() => Decode(file[..length])).Message);
        }
    }

    [SkippableFact]
    public void AnMp3WithNoDescribingFrameIsReadWithItsPadding()
    {
        byte[] file = Encode("lame --quiet -t IN OUT", new WavBuilder(44100).Build(Call(44100)));
        const int PaddingAt8Kilohertz = 1105 * 8000 / 44100;
        float[] heard = Pcm.ToFloats(Decode(file))[PaddingAt8Kilohertz..][..4000];
        Assert.InRange(PowerDb(heard) - PowerDb(Call(8000)), -1, 1);
    }
}
