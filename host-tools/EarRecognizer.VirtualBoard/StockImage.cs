using EarRecognizer.App;
using EarRecognizer.Core;

namespace EarRecognizer.VirtualBoard;

/// <summary>The image without the C kernel.</summary>
internal static class StockImage
{
    public static bool Runs(Model model)
    {
        try
        {
            Image.Runnable(model, hasKernel: false);
            return true;
        }
        catch (ModelFormatException)
        {
            return false;
        }
    }
}
