using EarRecognizer.Core;

public class Commands
{
    private readonly Recognizer _ear;
    public Commands(byte[] model) => _ear = new Recognizer(Model.Parse(model).ForStockImage(), new ManagedKernel(), live: true, ringHops: 200);

    public void Hear(byte[] pcm)
    {
        for (int at = 0; at + 1 < pcm.Length;)
        {
            at += 2 * _ear.Feed(pcm, at, (pcm.Length - at) / 2, stride: 2);
            for (StepOutcome step; (step = _ear.Step()) != StepOutcome.Idle;)
                if (step == StepOutcome.Decided && _ear.Decision.IsAccepted)
                    System.Console.WriteLine(_ear.Model.Words[_ear.Decision.BestWord] + " " + _ear.Decision.Code);
        }
    }
}
