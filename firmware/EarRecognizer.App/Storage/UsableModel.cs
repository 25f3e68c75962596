using EarRecognizer.Core;

namespace EarRecognizer.App.Storage
{
    /// <summary>A model file, and what this image runs of it.</summary>
    internal sealed class UsableModel
    {
        /// <exception cref="ModelFormatException">The model is too heavy for this image.</exception>
        public UsableModel(Model file, bool hasKernel)
        {
            File = file;
            Running = Image.Runnable(file, hasKernel);
        }

        /// <summary>What the PC flashed, and knows by its name and checksum.</summary>
        public Model File { get; }

        public Model Running { get; }
    }
}
