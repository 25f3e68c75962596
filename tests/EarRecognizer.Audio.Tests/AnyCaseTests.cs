namespace EarRecognizer.Audio.Tests;

/// <summary>The pairs follow Unicode's SpecialCasing.txt, for Turkish and for all other languages.</summary>
public class AnyCaseTests
{
    [Theory]
    [InlineData("IŞIK", "ışık", true)]
    [InlineData("Işık", "ışık", true)]
    [InlineData("İLERİ", "ileri", true)]
    [InlineData("İleri", "i\u0307leri", true)]
    [InlineData("RIGHT", "right", true)]
    [InlineData("ΕΜΠΡΌΣ", "εμπρός", true)]
    [InlineData("kır", "kir", false)]
    [InlineData("KIR", "KİR", false)]
    [InlineData("kır", "KİR", false)]
    [InlineData("sağ", "sag", false)]
    public void NamesMatchInAnyCaseButNotWithOtherLetters(string one, string other, bool match)
    {
        Assert.Equal(match, AnyCase.Comparer.Equals(other, one));
        Assert.Equal(match, new HashSet<string>([one], AnyCase.Comparer).Contains(other));
    }

    [Fact]
    public void ATakeGoesToTheFolderThatItsWordHasInCapitals()
    {
        using var folder = new TempFolder();
        var store = new TakeStore(folder.Root);
        store.Save("IŞIK", "İPEK", [1]);

        Assert.Equal(2, store.Save("ışık", "ipek", [2]).Number);
        Assert.Equal(["IŞIK"], store.Words());
    }
}
