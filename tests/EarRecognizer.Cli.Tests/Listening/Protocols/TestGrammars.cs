using EarRecognizer.Core;

namespace EarRecognizer.Cli.Tests.Listening.Protocols;

/// <summary>Models for a <see cref="DriverBench"/>, which never has to hear them.</summary>
internal static class TestGrammars
{
    public static Model Vehicle { get; } = Of("""
        go [<0-9>] {code=6} | back [<1-9>] {code=2} | left [<1-180>] {code=3} | right [<1-180>] {code=4} | up {code=1} | climb {code=11} | sink {code=12}
        | speed <1-9> {code=10} {still} | horn {code=20} {still} | dance {code=30}
        """);

    public static Model Of(string phrases) => ToneGrammar.Of($"#JSGF V1.0; grammar test; public <drive> = {phrases};", "stop");
}
