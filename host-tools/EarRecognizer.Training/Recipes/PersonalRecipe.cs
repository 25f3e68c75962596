using EarRecognizer.Common;
using EarRecognizer.Core;

namespace EarRecognizer.Training.Recipes;

internal static class PersonalRecipe
{
    public const int LeastTakes = 3;

    public static Model Train(TrainingRequest request, IWorkLog log) => BasicRecipe.Train(request, log);
}
