using Hawkline.Intensity;
using Hawkline.Models;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Squares;

/// <summary>
/// Makes the exact sums of least squares for one target, for any intensity with no factor. It keeps what does not change from one call
/// to the next: the merged events while there are no impacts, and the overlaps while the shapes stay the same.
/// </summary>
internal sealed class SquaresPass(FitData data, int target, Machine machine)
{
    private BaselinePieces? _pieces;
    private Channels? _plain;
    private OverlapTable? _table;
    private (Feature[] Features, ShapePass Pass)? _last;

    /// <summary>The exact objective of a whole model that has the data's spec.</summary>
    public static double Objective(FitData data, IReadOnlyList<TypeIntensity> intensities, Machine machine)
    {
        double[] values = new double[intensities.Count];
        (Machine across, Machine within) = machine.SharedAmongTypes(values.Length, Events.Episodes.Rows(data.Episodes));
        across.For(values.Length, (type, _) =>
        {
            TypeIntensity full = intensities[type],
                used = new(full.Type, full.Baseline, full.Kernels.Where(term => term.Weight > 0), impacts: full.Impacts);
            values[type] = new SquaresPass(data, type, within).Run(used, decays: false, impacts: false).At(used, type).Value;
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
        var basis = new BaselineBasis(_pieces ??= new BaselinePieces(data.Episodes, intensity.Baseline), intensity.Baseline);
        bool marked = intensity.Impacts.Count > 0;
        Channels channels = marked ? Marked(intensity, impacts) : _plain ??= new Channels(data, [.. Groups()]);
        (List<Feature> features, int orders) = ([], decays ? 3 : 1);
        ILookup<int, int> owned = Enumerable.Range(0, channels.Items.Length).ToLookup(channel => channels.Items[channel].Group);
        int[][] places =
        [
            .. intensity.Kernels.Select(term =>
            {
                int first = features.Count,
                    state = term.State is null ? SourceGroups.AnyState : Array.IndexOf(data.StateNames, term.State);
                features.AddRange(
                    owned[data.Sources.IndexOf(Array.IndexOf(data.Types, term.Source), state)]
                        .Where(channel => intensity.ImpactOf(term.Source) is null || channels.Items[channel].Weights is not null)
                        .Select(channel => new Feature(channel, term.Shape, term.Delay))
                );
                return Enumerable.Range(first, features.Count - first).Select(feature => basis.Size + (feature * orders)).ToArray();
            }),
        ];
        FeatureSums sums = intensity.Kernels.All(term => term.IsPlainExponential)
            ? ExpPass.Run(
                channels,
                basis,
                [.. features.Select(feature => (feature.Channel, ((ExpKernel)feature.Shape).Decay))],
                orders,
                machine
            )
            : Shapes(channels, [.. features], keep: !marked).Against(basis);
        return new TargetSums(sums, _pieces, data.Scales.ObservedTime, decays, places);
    }

    private IEnumerable<Channel> Groups() =>
        data.SlotsOf(target).Select(slot => new Channel(slot.Source, data.Sources.IndexOf(slot.Source, slot.State))).Distinct();

    /// <summary>For each group its impacts and their derivatives, and for the target's own groups also a channel that counts.</summary>
    private Channels Marked(TypeIntensity intensity, bool slopes)
    {
        List<Channel> items = [];
        foreach (Channel group in Groups())
        {
            Impact? impact = intensity.ImpactOf(data.Types[group.Type]);
            items.AddRange(impact is null || group.Type == target ? [group] : []);
            items.AddRange(impact is null ? [] : Weights(impact, group.Group, slopes).Select(weights => group with { Weights = weights }));
        }

        return new Channels(data, [.. items]);
    }

    private double[][] Weights(Impact impact, int group, bool slopes)
    {
        double[][] all =
        [
            .. Enumerable.Range(0, 1 + (slopes ? impact.ParameterValues.Count : 0)).Select(_ => new double[data.Sources.Sizes[group]]),
        ];
        for (int episode = 0; episode < data.Episodes.Length; episode++)
        {
            machine.Cancellation.ThrowIfCancellationRequested();
            int first = data.Sources.Position(group, episode, 0),
                count = data.Sources.Position(group, episode, data.Episodes[episode].Rows) - first;
            double[][] parts = [.. all.Skip(1).Select(_ => new double[count])];
            double[] values = impact.Of(data.Episodes[episode], data.Sources.Rows[group].AsSpan(first, count), slopes ? parts : null);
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
            (_table, _last) = (new OverlapTable(shapes, ShapePass.Longest(data), machine), null);
        }

        (int, int) Key(Feature feature) => (feature.Channel, _table.IndexOf(feature.Shape, feature.Delay));
        ShapePass pass =
            _last is { } last && last.Features.Select(Key).SequenceEqual(features.Select(Key))
                ? last.Pass
                : new(channels, features, _table, machine);
        _last = keep ? (features, pass) : null;
        return pass;
    }
}
