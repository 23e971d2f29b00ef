using Hawkline.Text;

namespace Hawkline.Prices;

/// <summary>The impact of each type, with what a summary and a report both say about it.</summary>
internal sealed record ImpactResult(PriceImpact Impact, TypeImpact[] Types, long Seed, IReadOnlyList<string> Warnings)
{
    /// <summary>The shares at which the relaxation time's quantiles are reported.</summary>
    public static IReadOnlyList<double> Levels { get; } = [0.5, 0.75, 0.9, 0.99];

    public int Paths => Types[0].Residuals.Count;

    public (string, string)[] Facts() =>
        [
            ("Clusters", $"{Words.Count(Paths)} simulated for each type, with seed {Words.Exact(Seed)}"),
            ("Price", Impact.Signs is { } signs ? $"moves {signs}" : "no type moves it"),
            ("Spectral radius", Words.Fixed(Impact.SpectralRadius, 3)),
        ];

    public IEnumerable<TextTable> Tables()
    {
        if (Impact.Signs is not null)
        {
            yield return new(
                "Residual impact in ticks, the parent's own move included, if each move is half a tick (± Monte Carlo error)",
                ["type", "mean>", "exact>", "deviation>", "above 0>", "below 0>"],
                Types.Select(type =>
                    new[]
                    {
                        type.Type,
                        type.Residuals.Mean.Text(value => Words.Fixed(value, 4)),
                        Words.Fixed(type.ExactResidual, 4),
                        Words.Short(type.Residuals.Deviation),
                        type.Residuals.Share(ticks => ticks > 0).Text(Percent),
                        type.Residuals.Share(ticks => ticks < 0).Text(Percent),
                    }
                )
            );
        }

        yield return new(
            "Descendants",
            ["type", "mean number>", "none>", "exact>"],
            Types.Select(type =>
                new[]
                {
                    type.Type,
                    type.Descendants.Mean.Text(value => Words.Fixed(value, 3)),
                    type.NoDescendants.Text(Percent),
                    Percent(type.ExactNoDescendants),
                }
            )
        );
        yield return new(
            "Relaxation time: the lag to the last descendant, or 0 without any",
            ["type", "mean>", .. Levels.Select(level => $"{Words.Exact(100 * level)}%>")],
            Types.Select(type =>
                (string[])
                    [
                        type.Type,
                        type.RelaxationTimes.Mean.Text(Lag),
                        .. Levels.Select(level => type.RelaxationTimes.Quantile(level).Text(Lag)),
                    ]
            )
        );
    }

    public IEnumerable<string> Findings() =>
        Types
            .Where((_, type) => Impact.Signs is null || Impact.Signs[type] != 0)
            .Take(6)
            .Select(type =>
                $"After an event of type {type.Type}, "
                + (
                    Impact.Signs is null
                        ? ""
                        : $"the half-tick price changes by {Words.Fixed(type.Residuals.Mean.Value, 3)} ticks for good on average, "
                )
                + $"the last descendant comes {Lag(type.RelaxationTimes.Mean.Value)} later on average, "
                + $"and {Percent(type.NoDescendants.Value)} have none."
            );

    private static string Percent(double share) => Words.Percent(share, 2);

    private static string Lag(double seconds) =>
        seconds == 0 ? "0"
        : double.IsFinite(seconds) ? TimeText.Duration(seconds)
        : "unbounded";
}
