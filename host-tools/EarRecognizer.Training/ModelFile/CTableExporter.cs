using System.Text.RegularExpressions;
using EarRecognizer.Core;

namespace EarRecognizer.Training.ModelFile;

/// <summary>Writes a model's bytes as a header for the C library. No text from the model reaches the source.</summary>
internal static partial class CTableExporter
{
    private const int BytesPerLine = 32;

    /// <summary>"drive-light" gives drive_light.</summary>
    public static string DefaultName(Model model) => System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(TableExporter.DefaultName(model));

    public static bool IsValidName(string name) => Identifier().IsMatch(name);

    public static SourceFile Export(Model model, string name)
    {
        string table = name + "_model";
        return new SourceFile(table + ".h", $$"""
            /* Written by `ear export`: the model with checksum {{model.Crc:X8}}. Include it in one source file only. */
            #ifndef {{table.ToUpperInvariant()}}_H
            #define {{table.ToUpperInvariant()}}_H

            #include <stdint.h>

            static const uint8_t {{table}}[{{model.Bytes.Length}}] = {
            {{string.Join('\n', model.Bytes.Chunk(BytesPerLine).Select(line => $"    {string.Join(',', line)},"))}}
            };

            #endif

            """.ReplaceLineEndings("\n"));
    }

    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9_]*\z")]
    private static partial Regex Identifier();
}
