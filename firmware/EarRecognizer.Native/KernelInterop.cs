// Nullable annotations would add attribute classes to this assembly, and so change its checksum.
#nullable disable

using System.Runtime.CompilerServices;

namespace EarRecognizer.Native
{
    /// <summary>
    /// The functions of kernel/ear_kernel.h and kernel/ear_exchange.h. Each returns a negative status
    /// on failure, and throws NotSupportedException on an image without the kernel.
    /// </summary>
    /// <remarks>
    /// Keep this assembly to these externs: any other method changes its checksum, and an image with
    /// the old checksum then refuses to start.
    /// </remarks>
    public static class KernelInterop
    {
        [MethodImpl(MethodImplOptions.InternalCall)]
        public static extern int Version();

        [MethodImpl(MethodImplOptions.InternalCall)]
        public static extern int WorkspaceWords(byte[] model);

        [MethodImpl(MethodImplOptions.InternalCall)]
        public static extern int Load(byte[] model, int[] workspace);

        [MethodImpl(MethodImplOptions.InternalCall)]
        public static extern int Listen(byte[] pcm, int offset, int stride, short[] ring, int position, int[] activity);

        [MethodImpl(MethodImplOptions.InternalCall)]
        public static extern int Score(byte[] model, int[] workspace, short[] ring, int position, int frameIndex, short[] featuresQ6, byte[] codes, int[] costsQ8);

        [MethodImpl(MethodImplOptions.InternalCall)]
        public static extern int RecognizerWords(byte[] model);

        [MethodImpl(MethodImplOptions.InternalCall)]
        public static extern int Start(byte[] model, int[] workspace);

        [MethodImpl(MethodImplOptions.InternalCall)]
        public static extern int Exchange(byte[] model, int[] workspace, byte[] pcm, int offset, int stride, int count, int[] exchange);
    }
}
