using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using EarRecognizer.Common;

namespace EarRecognizer.Cli.Tests.Listening.Protocols;

/// <summary>The npm package node-mavlink, which is generated from MAVLink's own definitions.</summary>
public sealed class MavlinkCodec : IDisposable
{
    private const string Folder = "tests/EarRecognizer.Cli.Tests/Listening/Protocols/mavlink";

    private Process? _node;

    public JsonNode[] Decode(IEnumerable<byte> bytes) => [.. JsonNode.Parse(Ask(Convert.ToHexString([.. bytes])))!.AsArray().OfType<JsonNode>()];

    public byte[] Encode(int id, object fields, int system = 1, int version = 2, bool isSigned = false) =>
        Convert.FromHexString(Ask(JsonSerializer.Serialize(new { id, system, version, isSigned, fields })));

    public void Dispose()
    {
        _node?.StandardInput.Close();
        _node?.WaitForExit();
        _node?.Dispose();
    }

    private string Ask(string line)
    {
        Skip.If(!Directory.Exists(Repository.PathOf($"{Folder}/node_modules")) && !Repository.ToolsAreRequired, $"node-mavlink is not installed. Run 'npm ci' in {Folder}.");
        _node ??= ExternalProgram.Start(Needs.Tool("node"), [Repository.PathOf($"{Folder}/codec.js")]);
        _node.StandardInput.WriteLine(line);
        return _node.StandardOutput.ReadLine() ?? throw new InvalidOperationException($"node-mavlink failed:\n{_node.StandardError.ReadToEnd()}");
    }
}
