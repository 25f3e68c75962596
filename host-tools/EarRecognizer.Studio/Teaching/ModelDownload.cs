using System.IO.Compression;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.VirtualBoard;

namespace EarRecognizer.Studio.Teaching;

/// <summary>The taught model as a file for the browser to save.</summary>
internal sealed record ModelDownload(string Name, byte[] Bytes)
{
    /// <summary>The tables of this name are the stock image's built-in model.</summary>
    private const string StockTables = "DriveLight";

    /// <param name="tables">The name of the C# tables that `ear export` writes, which come in a zip file. Null gives the model's own file.</param>
    public static ModelDownload Of(Model model, string? tables)
    {
        if (tables is null)
        {
            return new ModelDownload(ModelShelf.FileName, model.Bytes);
        }

        if (!TableExporter.IsValidName(tables))
        {
            throw new UserException($"'{tables}' cannot name C# tables. Use ASCII letters and digits, a letter first.");
        }

        if (tables == StockTables && !StockImage.Runs(model))
        {
            throw new UserException("This model is too heavy for the stock image, which would not start with it. Export it for the image with the kernel. "
                + "Or record every word instead of typing it, and start from nothing or from drive-light.");
        }

        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (SourceFile file in TableExporter.Export(ModelShelf.ForBoard(model), tables))
            {
                using var writer = new StreamWriter(zip.CreateEntry(file.Name).Open());
                writer.Write(file.Text);
            }
        }

        return new ModelDownload($"{tables}Tables.zip", bytes.ToArray());
    }
}
