using EarRecognizer.Training.Recognition;

namespace EarRecognizer.Studio.Boards;

/// <summary>What a board made of an utterance while it drove.</summary>
/// <param name="Word">The word that was obeyed, or null.</param>
/// <param name="Text">The words that it was said with, where the model has a grammar.</param>
/// <param name="Sound">Null for a board on a port, which keeps none.</param>
internal sealed record HeardUtterance(string? Word, string? Text, Rejection? Rejection, Cutting? Sound);
