using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Prices;

/// <summary>
/// What one event and its descendants do to the price in a linear model: the counterfactual impact of section 9.4 of Labyad's thesis.
/// </summary>
public sealed class PriceImpact
{
    private PriceImpact(ClusterSimulation clusters, TypeImpact[] types, long seed, IReadOnlyList<string> warnings) =>
        (Clusters, Types, Seed, Warnings) = (clusters, types.AsReadOnly(), seed, warnings);

    /// <summary>The impact of an event of each type, in the model's order.</summary>
    public IReadOnlyList<TypeImpact> Types { get; }

    /// <summary>What a reader of the figures should know.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal ClusterSimulation Clusters { get; }

    internal long Seed { get; }

    /// <summary>The shares at which the relaxation time's quantiles are reported.</summary>
    internal static IReadOnlyList<double> Levels { get; } = [0.5, 0.75, 0.9, 0.99];

    internal int Paths => Types[0].ResidualImpacts.Count;

    /// <summary>Simulates the descendants of an event of each type.</summary>
    /// <param name="model">A model with no factor and no states.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="progress">Told as the work goes on.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">The model has no branching representation, or its clusters need not end.</exception>
    public static PriceImpact Of(
        HawkesModel model,
        PriceImpactOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(model);
        options ??= new PriceImpactOptions();
        if (options.Fault is { } fault)
        {
            throw new ArgumentException(fault, nameof(options));
        }

        List<string> warnings = [];
        if (options.Marks is not null && model.Intensities.All(intensity => intensity.Impacts.Count == 0))
        {
            warnings.Add($"The model has no marks, so {OptionName.ImpactMarks} had no effect.");
        }

        Execution execution = Execution.With(options.Threads, cancellationToken);
        var clusters = new ClusterSimulation(model, Signs(options, model.Types, warnings), options.Marks);
        TypeImpact[] types = clusters.Simulate(options.Paths ?? clusters.DefaultPaths, options.Seed, execution, progress);
        return new PriceImpact(clusters, types, options.Seed, [.. warnings, .. clusters.Warnings]);
    }

    internal (string, string)[] Facts() =>
        [
            ("Clusters", $"{Words.Count(Paths)} simulated for each type, with seed {Words.Exact(Seed)}"),
            ("Price", Clusters.Signs is { } signs ? $"moves {signs}" : "no type moves it"),
            ("Spectral radius", Words.Fixed(Clusters.SpectralRadius, 3)),
        ];

    internal IEnumerable<TextTable> Tables()
    {
        if (Clusters.Signs is not null)
        {
            yield return new(
                "Residual impact in ticks, the parent's own move included, if each move is half a tick (± Monte Carlo error)",
                ["type", "mean>", "exact>", "deviation>", "above 0>", "below 0>"],
                Types.Select(type =>
                    new[]
                    {
                        type.Type,
                        type.ResidualImpacts.Mean.Text(value => Words.Fixed(value, 4)),
                        Words.Fixed(type.ExactResidualImpact, 4),
                        Words.Short(type.ResidualImpacts.StandardDeviation),
                        type.ResidualImpacts.Share(ticks => ticks > 0).Text(Percent),
                        type.ResidualImpacts.Share(ticks => ticks < 0).Text(Percent),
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

    internal IEnumerable<string> Findings() =>
        Types
            .Where((_, type) => Clusters.Signs is null || Clusters.Signs[type] != 0)
            .Take(6)
            .Select(type =>
                $"After an event of type {type.Type}, "
                + (
                    Clusters.Signs is null
                        ? ""
                        : $"the half-tick price changes by {Words.Fixed(type.ResidualImpacts.Mean.Value, 3)} ticks for good on average, "
                )
                + $"the last descendant comes {Lag(type.RelaxationTimes.Mean.Value)} later on average, "
                + $"and {Percent(type.NoDescendants.Value)} have none."
            );

    private static PriceSigns? Signs(PriceImpactOptions options, IReadOnlyList<string> types, List<string> warnings)
    {
        if (options.Up.Count + options.Down.Count > 0)
        {
            return PriceSigns.Of(types, options.Up, options.Down);
        }

        if (PriceSigns.ByName(types) is { } named)
        {
            return named;
        }

        PriceSigns? guess = types.Count == 2 ? PriceSigns.Of(types, [types[0]], [types[1]]) : null;
        warnings.Add(
            "The model has no types up and down, so "
                + (guess is null ? "there is no price" : $"{Words.Quote(types[0])} is taken as up and {Words.Quote(types[1])} as down")
                + $". Name the types that move the price with {OptionName.Up} and {OptionName.Down}."
        );
        return guess;
    }

    private static string Percent(double share) => Words.Percent(share, 2);

    private static string Lag(double seconds) =>
        seconds == 0 ? "0"
        : double.IsFinite(seconds) ? TimeText.Duration(seconds)
        : "unbounded";
}
