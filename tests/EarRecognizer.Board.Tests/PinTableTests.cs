using System.Text.RegularExpressions;
using System.Xml.Linq;
using EarRecognizer.App.Devices;

namespace EarRecognizer.Board.Tests;

/// <summary>What a maker wires from is what the firmware uses.</summary>
public partial class PinTableTests
{
    private static readonly (string Name, string Gpio)[] Firmware = [.. typeof(Pins).GetFields().Select(pin => (pin.Name, $"GPIO{pin.GetRawConstantValue()}")).Order()];

    [Fact]
    public void TheTableHasTheFirmwaresPins() => Assert.Equal(
        Firmware,
        PinRow().Matches(File.ReadAllText(Repository.PathOf("board/README.md"))).Select(row => (row.Groups["name"].Value, row.Groups["gpio"].Value)).Order());

    [Fact]
    public void TheDiagramHasTheFirmwaresPins() => Assert.Equal(
        Firmware,
        XDocument.Load(Repository.PathOf("board/wiring.svg")).Descendants()
            .Where(label => !label.HasElements && label.Value.StartsWith("GPIO", StringComparison.Ordinal))
            .Select(label => (label.Attribute("data-pin")?.Value ?? "", label.Value)).Distinct().Order());

    [Fact]
    public void NoPinIsUsedTwiceOrDecidesHowTheChipBoots()
    {
        Assert.Distinct(Firmware.Select(pin => pin.Gpio));
        Assert.Empty(Firmware.Select(pin => pin.Gpio).Intersect(["GPIO0", "GPIO2", "GPIO5", "GPIO12", "GPIO15"]));
    }

    [GeneratedRegex(@"^\| (?<gpio>GPIO\d+) \| `(?<name>\w+)` \|", RegexOptions.Multiline)]
    private static partial Regex PinRow();
}
