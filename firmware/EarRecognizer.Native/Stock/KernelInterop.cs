using System;

namespace EarRecognizer.Native
{
    /// <summary>
    /// Takes the externs' place in a build for the stock image. It fails as they would there, but
    /// needs no native part, so Visual Studio will deploy it.
    /// </summary>
    public static class KernelInterop
    {
        public static int Version() => throw new NotSupportedException();

        public static int WorkspaceWords(byte[] model) => throw new NotSupportedException();

        public static int Load(byte[] model, int[] workspace) => throw new NotSupportedException();

        public static int Listen(byte[] pcm, int offset, int stride, short[] ring, int position, int[] activity) => throw new NotSupportedException();

        public static int Score(byte[] model, int[] workspace, short[] ring, int position, int frameIndex, short[] featuresQ6, byte[] codes, int[] costsQ8) =>
            throw new NotSupportedException();

        public static int RecognizerWords(byte[] model) => throw new NotSupportedException();

        public static int Start(byte[] model, int[] workspace) => throw new NotSupportedException();

        public static int Exchange(byte[] model, int[] workspace, byte[] pcm, int offset, int stride, int count, int[] exchange) => throw new NotSupportedException();
    }
}
