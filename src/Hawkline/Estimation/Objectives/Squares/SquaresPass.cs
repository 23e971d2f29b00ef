using Hawkline.Estimation.Parameters;
using Hawkline.Intensity;
using Hawkline.Models;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>
/// Computes the exact sums of least squares for one target, for any intensity with no factor. The overlaps are cached from one call to the
/// next, while the shapes stay the same.
/// </summary>
internal sealed class SquaresPass(SquaresData shared, int target, Execution execution)
{
    private readonly FitData _data = shared.Fit;
    private OverlapTable? _table;
    private (Feature[] Features, ShapePass Pass)? _last;

    /// <summary>The exact objective of a whole model that has the data's spec.</summary>
    public static double Objective(SquaresData shared, IReadOnlyList<TypeIntensity> intensities, Execution execution)
    {
        double[] values = new double[intensities.Count];
        (Execution across, Execution within) = execution.SharedAmongTypes(values.Length, Events.Episodes.Rows(shared.Fit.Episodes));
        across.For(values.Length, (type, _) =>
        {
            TypeIntensity full = intensities[type],
                used = new(full.Type, full.Baseline, full.Kernels.Where(term => term.IsActive), impacts: full.Impacts);
            values[type] = new SquaresPass(shared, type, within).Run(used, decays: false, impacts: false).At(used, type).Value;
        });
        return values.Sum();
    }

    /// <summary>One pass.</summary>
    /// <param name="intensity">Its terms' sources must be among the target's. Its baseline must be of the same form in every call.</param>
    /// <param name="decays">
    /// Whether derivatives in the decays are wanted, for which every term must be an exponential with no delay.
    /// </param>
    /// <param name="impacts">Whether derivatives in the impacts' parameters are wanted.</param>
    public TargetSums Run(TypeIntensity intensity, bool decays, bool impacts)
    {
        var basis = new BaselineBasis(shared.Pieces(intensity.Baseline), intensity.Baseline);
        bool marked = intensity.Impacts.Count > 0;
        Channels channels = marked ? Marked(intensity, impacts) : shared.Unmarked(target);
        (List<Feature> features, int orders) = ([], decays ? 3 : 1);
        ILookup<int, int> owned = Enumerable.Range(0, channels.Items.Length).ToLookup(channel => channels.Items[channel].Group);
        int[][] places =
        [
            .. intensity.Kernels.Select(term =>
            {
                int first = features.Count,
                    state = term.State is null ? SourceGroups.AnyState : Array.IndexOf(_data.StateNames, term.State);
                features.AddRange(
                    owned[_data.Sources.IndexOf(Array.IndexOf(_data.Types, term.Source), state)]
                        .Where(channel => intensity.ImpactOf(term.Source) is null || channels.Items[channel].Weights is not null)
                        .Select(channel => new Feature(channel, term.Shape, term.Delay))
                );
                return Enumerable.Range(first, features.Count - first).Select(feature => basis.Size + (feature * orders)).ToArray();
            }),
        ];
        FeatureSums sums = intensity.Kernels.All(term => term.IsPlainExponential)
            ? Exponentials(channels, basis, features, orders, marked)
            : Shapes(channels, [.. features], keep: !marked).Against(basis);
        return new TargetSums(sums, basis.Pieces, _data.Scales.ObservedTime, decays, places);
    }

    private FeatureSums Exponentials(Channels channels, BaselineBasis basis, List<Feature> terms, int orders, bool marked)
    {
        (int, double)[] features = [.. terms.Select(feature => (feature.Channel, ((ExpKernel)feature.Shape).Decay))];
        IExpFeatures along =
            (marked ? null : shared.Table(target, basis.Pieces)?.Read(features, orders))
            ?? (orders == 1 ? SharedDecays.Of(channels, features, execution) : null)
            ?? (IExpFeatures)new OwnDecays(channels, features, orders, execution);
        return ExpPass.Run(channels, basis, features, orders, along);
    }

    /// <summary>
    /// For each group, channels of its impacts and their derivatives. The target's own groups also get a channel of unit weights.
    /// </summary>
    private Channels Marked(TypeIntensity intensity, bool derivatives)
    {
        List<Channel> items = [];
        foreach (Channel group in shared.Groups(target))
        {
            Impact? impact = intensity.ImpactOf(_data.Types[group.Type]);
            items.AddRange(impact is null || group.Type == target ? [group] : []);
            items.AddRange(
                impact is null ? [] : Weights(impact, group.Group, derivatives).Select(weights => group with { Weights = weights })
            );
        }

        return new Channels(_data, [.. items]);
    }

    private double[][] Weights(Impact impact, int group, bool derivatives)
    {
        double[][] all =
        [
            .. Enumerable.Range(0, 1 + (derivatives ? impact.ParameterValues.Count : 0))
                .Select(_ => new double[_data.Sources.Sizes[group]]),
        ];
        for (int episode = 0; episode < _data.Episodes.Length; episode++)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            int first = _data.Sources.Position(group, episode, 0),
                count = _data.Sources.Position(group, episode, _data.Episodes[episode].Rows) - first;
            double[][] parts = [.. all.Skip(1).Select(_ => new double[count])];
            double[] values = impact.Of(
                _data.Episodes[episode],
                _data.Sources.Rows[group].AsSpan(first, count),
                derivatives ? parts : null
            );
            foreach ((double[] part, double[] whole) in parts.Prepend(values).Zip(all))
            {
                part.CopyTo(whole, first);
            }
        }

        return all;
    }

    private ShapePass Shapes(Channels channels, Feature[] features, bool keep)
    {
        if (_table is null || Array.Exists(features, feature => _table.IndexOf(feature.Shape, feature.Delay) < 0))
        {
            (Kernel, double)[] shapes =
            [
                .. features
                    .DistinctBy(feature =>
                        (feature.Shape.Kind, string.Join(' ', feature.Shape.Values.Select(BitConverter.DoubleToInt64Bits)), feature.Delay)
                    )
                    .Select(feature => (feature.Shape, feature.Delay)),
            ];
            (_table, _last) = (new OverlapTable(shapes, ShapePass.Longest(_data), execution), null);
        }

        (int, int) Key(Feature feature) => (feature.Channel, _table.IndexOf(feature.Shape, feature.Delay));
        ShapePass pass =
            _last is { } last && last.Features.Select(Key).SequenceEqual(features.Select(Key))
                ? last.Pass
                : new(channels, features, _table, execution);
        _last = keep ? (features, pass) : null;
        return pass;
    }
}
