using EarRecognizer.Common;

namespace EarRecognizer.Audio.Tests;

public sealed class TakeStoreTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private TakeStore Store => new(_folder.Root);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("left", "ann")]
    [InlineData("sağa dön", "Çağrı")]
    [InlineData("止まれ", "山田")]
    [InlineData("می‌روم", "Dr. O'Neil")]
    public void ACorpusReadsBackWordSpeakerAndSamples(string word, string speaker)
    {
        StoredTake take = Store.Save(word, speaker, [1, -2, 3], new DateOnly(2026, 5, 17));

        Assert.Equal(Path.Combine(_folder.Root, word, $"{speaker}_001_2026-05-17.wav"), take.Path);
        Assert.Equal([new Clip(take.Path, word, speaker)], Corpus.Scan(_folder.Root));
        Assert.Equal([1, -2, 3], AudioFile.Read(take.Path));
    }

    [Fact]
    public void ALaterRunGoesOnFromTheHighestNumberInAnyCase()
    {
        Store.Save("left", "ann", [1], new DateOnly(2026, 1, 1));
        Store.Save("left", "ann", [2], new DateOnly(2026, 1, 1));
        Store.Save("left", "bob", [3]);
        Assert.True(Store.Delete("left", "ann", 1));
        Assert.False(Store.Delete("left", "ann", 1));

        Store.Save("LEFT", "Ann", [4]);

        Assert.Equal(["left"], Store.Words());
        Assert.Equal([("ann", 2), ("ann", 3), ("bob", 1)], Store.List("left").Select(take => (take.Speaker, take.Number)));
    }

    [Fact]
    public async Task WritersAtOnceLoseNothing()
    {
        await Task.WhenAll(Enumerable.Range(0, 4).Select(writer => Task.Factory.StartNew(
            () => Enumerable.Range(10 * writer, 10).Select(mark => Store.Save("go", "ann", [(short)mark])).ToList(), TaskCreationOptions.LongRunning)));

        Assert.Equal(Enumerable.Range(0, 40), Store.List("go").Select(take => (int)AudioFile.Read(take.Path)[0]).Order());
        Assert.Equal(40, Directory.GetFiles(Path.Combine(_folder.Root, "go")).Length);
    }

    [Theory]
    [InlineData("..", "ann", "dot")]
    [InlineData("a/b", "ann", "'/'")]
    [InlineData("C:\\b", "ann", "':'")]
    [InlineData("nul", "ann", "Windows")]
    [InlineData("Com1.x", "ann", "Windows")]
    [InlineData("go.", "ann", "Windows")]
    [InlineData("_noise", "ann", "'_'")]
    [InlineData(" ", "ann", "needs a name")]
    [InlineData("a\tb", "ann", "cannot be shown")]
    [InlineData("止止止止止止止止止止止止止止止止止止止止止止止止止止止止止止止止止", "ann", "96 bytes")]
    [InlineData("go", "../ann", "'/'")]
    [InlineData("go", "ann_b", "'_'")]
    public void ABadNameIsRefusedAndNothingIsWritten(string word, string speaker, string cause)
    {
        Assert.Contains(cause, Assert.Throws<UserException>(() => Store.Save(word, speaker, [1])).Message, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root));
    }

    [Fact]
    public void AFileInTheFoldersPlaceIsNamed()
    {
        File.WriteAllText(Path.Combine(_folder.Root, "go"), "");

        Assert.Contains("Cannot write", Assert.Throws<UserException>(() => Store.Save("go", "ann", [1])).Message, StringComparison.Ordinal);
    }
}
