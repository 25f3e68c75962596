using System.Runtime.InteropServices;
using EarRecognizer;

var ear = new VoiceRecognizer(VoiceModel.Shipped("drive"), sampleRate: 16000);
using Stream input = Console.OpenStandardInput();
byte[] block = new byte[320];
while (input.ReadAtLeast(block, block.Length, throwOnEndOfStream: false) == block.Length)
    foreach (VoiceCommand command in ear.Push(MemoryMarshal.Cast<byte, short>(block)))
        Console.WriteLine($"{command.Word} {command.Code}");
