namespace Hawkline.Selection;

/// <summary>One model's place in a <see cref="Rivalry"/>.</summary>
/// <param name="Name">Its spec, or the rival's name.</param>
/// <param name="Parameters">Those of the intensities, and the free transition probabilities.</param>
/// <param name="Training">In sample.</param>
/// <param name="Test">Null without a test sample.</param>
internal sealed record JointModel(string Name, int Parameters, JointScore Training, JointScore? Test)
{
    public double Aic => (2 * Parameters) - (2 * Training.Evidence.LogLikelihood);

    public double Bic => (Parameters * Math.Log(Training.Checks.Sum(check => check.Count))) - (2 * Training.Evidence.LogLikelihood);
}
