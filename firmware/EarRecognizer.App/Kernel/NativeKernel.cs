using System;
using EarRecognizer.Core;

namespace EarRecognizer.Native
{
    /// <summary>The C kernel in the image.</summary>
    /// <remarks>
    /// The garbage collector moves arrays between calls, so the kernel keeps no pointer: all its
    /// memory is a workspace held here and passed in each time.
    /// </remarks>
    internal sealed class NativeKernel : ISignalKernel
    {
        /// <summary>EAR_KERNEL_VERSION of the kernel that gives the same results as this core.</summary>
        public const int Version = 5;

        private byte[]? _model;
        private int[]? _workspace;

        private NativeKernel()
        {
        }

        /// <summary>Null where the image has no kernel, or one of another version.</summary>
        public static ISignalKernel? TryCreate()
        {
            try
            {
                return KernelInterop.Version() == Version ? new NativeKernel() : null;
            }
            catch (NotSupportedException)
            {
                return null;
            }
        }

        /// <param name="words">What the kernel asks for, or its refusal.</param>
        public static int[] NewWorkspace(int words) => words >= 0 ? new int[words] : throw new ModelFormatException("the kernel in this image cannot run it");

        public static ArgumentException Refusal(int status) => new ArgumentException("The kernel refused its arguments with status " + status + ".");

        public void Load(Model model)
        {
            int[] workspace = NewWorkspace(KernelInterop.WorkspaceWords(model.Bytes));
            int status = KernelInterop.Load(model.Bytes, workspace);
            if (status < 0)
            {
                throw Refusal(status);
            }

            _model = model.Bytes;
            _workspace = workspace;
        }

        public void Listen(byte[] pcm, int offset, int stride, short[] ring, int position, int[] activity)
        {
            int status = KernelInterop.Listen(pcm, offset, stride, ring, position, activity);
            if (status < 0)
            {
                throw Refusal(status);
            }
        }

        public void Score(short[] ring, int position, int frameIndex, short[] featuresQ6, byte[] codes, int[] costsQ8)
        {
            if (_model == null || _workspace == null)
            {
                throw new InvalidOperationException("Load a model before scoring.");
            }

            int status = KernelInterop.Score(_model, _workspace, ring, position, frameIndex, featuresQ6, codes, costsQ8);
            if (status < 0)
            {
                throw Refusal(status);
            }
        }
    }
}
