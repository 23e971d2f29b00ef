using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Impacts;

namespace Hawkline.Tests.Support;

/// <summary>A baseline, a factor and an impact that the library does not have, defined through its public API alone.</summary>
internal static class OwnKinds
{
    /// <summary>1 + excess × exp(−t / span): busy at first.</summary>
    public static readonly BaselineKind Opening = new(
        "opening",
        [new("excess", Start: 1, Low: 0), new("span", Start: 300, Low: 1, High: 5000)],
        shape: (p, time) => 1 + (p[0] * Math.Exp(-time / p[1])),
        integral: (p, start, length) => length + (p[0] * p[1] * Math.Exp(-start / p[1]) * (1 - Math.Exp(-length / p[1]))),
        highest: (p, from, _) => 1 + (p[0] * Math.Exp(-from / p[1]))
    );

    /// <summary>1 + depth × tanh(Σ column × slope), with the depth held.</summary>
    public static readonly FactorKind Saturating = new(
        "saturating",
        [new("depth", Start: 0.8, Low: 0.8, High: 0.8), new("slope", Start: 0, Low: -10, High: 10) { PerColumn = true }],
        (p, columns) =>
        {
            double sum = 0;
            for (int column = 0; column < columns.Length; column++)
            {
                sum += p[1 + column] * columns[column];
            }

            return 1 + (p[0] * Math.Tanh(sum));
        }
    );

    /// <summary>(1 + |mark|) to a power.</summary>
    public static readonly ImpactKind Power = new(
        "power",
        [new("exponent", Start: 0, Low: -3, High: 3)],
        (p, marks) => Math.Pow(1 + Math.Abs(marks[0]), p[0])
    );

    public static void Register()
    {
        BaselineKind.Register(Opening);
        FactorKind.Register(Saturating);
        ImpactKind.Register(Power);
    }
}
