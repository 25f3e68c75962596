namespace EarRecognizer.Training;
internal static class Tune { public static Dictionary<string,double> V = []; public static float O(string k, double d) => (float)V.GetValueOrDefault(k, d); }
