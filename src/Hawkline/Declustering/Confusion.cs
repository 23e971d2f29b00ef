using System.Runtime.InteropServices;

namespace Hawkline.Declustering;

/// <summary>How the rule "exogenous if the probability is at least the threshold" does. Exogenous events are the positives.</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Confusion(double Threshold, int TruePositives, int FalsePositives, int Positives, int Negatives)
{
    public double Precision => (double)TruePositives / (TruePositives + FalsePositives);

    public double Recall => (double)TruePositives / Positives;

    public double FalsePositiveRate => (double)FalsePositives / Negatives;

    /// <summary>(1 + β²) P R / (β² P + R). A larger β gives recall more weight.</summary>
    public double FBeta(double beta) => (1 + (beta * beta)) * TruePositives / ((beta * beta * Positives) + TruePositives + FalsePositives);
}
