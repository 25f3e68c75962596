using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Models;
using nanoFramework.Runtime.Native;

namespace EarRecognizer.App
{
    /// <summary>What differs between images: their chip, and whether they have the C kernel.</summary>
    internal static class Image
    {
        public const string FirmwareVersion = "1.4.0";

        /// <summary>Past this the interpreter would be away from the audio for too long at a time.</summary>
        public const int StockMaxMultiplies = 10000;

        /// <summary>The same for a light model, which does the work of four hops at once.</summary>
        public const int StockMaxLightMultiplies = 4000;

        /// <summary>The C kernel, or null on the stock image.</summary>
        public static ISignalKernel? FindKernel() => Native.NativeKernel.TryCreate();

        /// <summary>Why this image cannot use the settings, or null if it can.</summary>
        public static string? Objection(BoardSettings settings)
        {
            // It reads "nanoCLR running @ ESP32_S3 built with ESP-IDF" and a version.
            bool needsS3 = BoardProfiles.HasS3(settings.Board);
            return SystemInfo.OEMString.Contains(needsS3 ? "@ ESP32_S3 " : "@ ESP32 ")
                ? Wiring.Objection(settings)
                : "board=" + BoardProfiles.NameOf(settings.Board) + " is for an " + (needsS3 ? "ESP32-S3" : "ESP32") + ", and this chip is another";
        }

        public static byte[] BuiltInModel(bool hasKernel) => hasKernel ? DriveTables.Bytes() : DriveLightTables.Bytes();

        /// <summary>What an image runs of a model file: all of it, or the light model that it carries.</summary>
        /// <exception cref="ModelFormatException">The model is too heavy for this image.</exception>
        public static Model Runnable(Model file, bool hasKernel)
        {
            if (!file.FitsBoard)
            {
                throw new ModelFormatException("its grammar is too large for a board");
            }

            if (hasKernel)
            {
                return file;
            }

            Model model = file.ForStockImage();
            if (model.ScoresEveryFrame)
            {
                throw new ModelFormatException("it scores every frame, which takes the C kernel, and it carries no light model");
            }

            int limit = model.IsLight ? StockMaxLightMultiplies : StockMaxMultiplies;
            return model.Multiplies <= limit
                ? model
                : throw new ModelFormatException("it needs " + model.Multiplies + " multiplies a frame, and without the C kernel the limit is " + limit);
        }
    }
}
