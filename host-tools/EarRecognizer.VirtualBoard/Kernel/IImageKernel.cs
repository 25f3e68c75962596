namespace EarRecognizer.VirtualBoard.Kernel;

/// <summary>The native part of a virtual board's image: what the firmware's externs are bound to.</summary>
internal interface IImageKernel
{
    int Version();

    int WorkspaceWords(byte[] model);

    int Load(byte[] model, int[] workspace);

    int Listen(byte[] pcm, int offset, int stride, short[] ring, int position, int[] activity);

    int Score(byte[] model, int[] workspace, short[] ring, int position, int frameIndex, short[] featuresQ6, byte[] codes, int[] costsQ8);

    int RecognizerWords(byte[] model);

    int Start(byte[] model, int[] workspace);

    int Exchange(byte[] model, int[] workspace, byte[] pcm, int offset, int stride, int count, int[] exchange);
}
