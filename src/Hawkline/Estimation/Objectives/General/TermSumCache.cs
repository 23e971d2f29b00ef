using Hawkline.Estimation.Parameters;
using Hawkline.Intensity.General;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Models.Parameters;

namespace Hawkline.Estimation.Objectives.General;

/// <summary>Computes each term's sums for one target, and caches them until its shape or its impact changes.</summary>
internal sealed class TermSumCache
{
    private readonly ParameterMap _map;
    private readonly Observation _observed;
    private readonly CancellationToken _cancellation;
    private readonly Lazy<SourceEvents[]>[] _sources;
    private readonly int?[] _impactParts;
    private readonly Dictionary<int, Impact> _impacts = [];
    private readonly double _longest;

    /// <summary>For each term, the sums at the current point, and those at the last other point.</summary>
    private readonly (TermSums? Kept, TermSums? Spare)[] _made;

    public TermSumCache(ParameterMap map, Observation observed, CancellationToken cancellation)
    {
        (_map, _observed, _cancellation, _made) = (map, observed, cancellation, new (TermSums?, TermSums?)[map.Slots.Length]);
        (FitData data, int[] groups) = (map.Data, map.Data.GroupsOf(map.Target));
        var sources = groups
            .Distinct()
            .ToDictionary(
                group => group,
                group => new Lazy<SourceEvents[]>(() =>
                    [.. data.Episodes.Select((series, episode) => new SourceEvents(data.Sources, group, episode, series))]
                )
            );
        (_sources, _impactParts) = (
            Array.ConvertAll(groups, group => sources[group]),
            [.. groups.Select((_, slot) => map.ImpactPart(slot))]
        );
        _longest = data.Episodes.Max(episode => episode.Rows == 0 ? 0 : episode.To - episode.Times[0]);
        ChannelCoordinates =
        [
            .. groups.Select((_, slot) => Moving(1 + slot).Concat(_impactParts[slot] is { } part ? Moving(part) : []).ToArray()),
        ];
    }

    /// <summary>For each term, the coordinate of each channel after the first.</summary>
    public (int Coordinate, Effect Effect)[][] ChannelCoordinates { get; }

    /// <summary>A term's sums at a point, or null if the point gives it no shape.</summary>
    /// <param name="slot">The term.</param>
    /// <param name="x">The point.</param>
    /// <param name="keep">False for the perturbed point of a finite difference.</param>
    public TermSums? At(int slot, double[] x, bool keep)
    {
        double[] key = [.. _map.Values(1 + slot, x).AsSpan(1), .. _impactParts[slot] is { } part ? _map.Values(part, x) : []];
        (TermSums? kept, TermSums? spare) = _made[slot];
        if (kept?.Key.AsSpan().SequenceEqual(key) == true)
        {
            return kept;
        }

        if (spare?.Key.AsSpan().SequenceEqual(key) != true)
        {
            if (_map.Part(1 + slot, x) is not KernelTerm term)
            {
                return null;
            }

            spare = Sum(slot, [term], x, ChannelCoordinates[slot], spare) with { Key = key };
        }

        _made[slot] = keep ? (spare, kept) : (kept, spare);
        return spare;
    }

    /// <summary>The values alone of other shapes in a term's place, in one pass, with the impact that the point gives the term.</summary>
    /// <param name="slot">The term.</param>
    /// <param name="terms">All have the same delay.</param>
    /// <param name="x">The point.</param>
    public TermSums[] Try(int slot, KernelTerm[] terms, double[] x)
    {
        TermSums all = Sum(slot, terms, x, [], old: null);
        return terms.Length == 1 ? [all] : [.. terms.Select((_, channel) => all.Only(channel))];
    }

    private IEnumerable<(int, Effect)> Moving(int part) =>
        _map
            .EffectsOn(part)
            .Where(each =>
                _map.Coordinates[each.Coordinate] is { Smoothness: Smoothness.Smooth or Smoothness.Kinked } moved && moved.Low < moved.High
            );

    private TermSums Sum(int slot, KernelTerm[] terms, double[] x, (int Coordinate, Effect Effect)[] derivatives, TermSums? old)
    {
        int[] ofShape = [.. derivatives.Where(each => each.Effect.Part == 1 + slot).Select(each => each.Effect.Parameter - 1)],
            ofImpact = [.. derivatives.Skip(ofShape.Length).Select(each => each.Effect.Parameter)];
        int width = terms.Length + derivatives.Length;
        TermSums sums = old
            ?? new([], width, new double[checked(_observed.Events.Count * width)], new double[checked(_observed.Spans.Count * width)]);
        Array.Clear(sums.AtEvents);
        Array.Clear(sums.OverSpans);
        KernelTerm[] units = Array.ConvertAll(terms, term => new KernelTerm(term.Source, 1, term.Shape, delay: term.Delay));
        LagTable Table(bool tail) => new(new LagFunction(units, tail, ofShape) { HasChannelPerTerm = terms.Length > 1 }, _longest);
        (LagTable density, LagTable tail) = (Table(tail: false), Table(tail: true));
        Impact? impact = ImpactAt(slot, x);
        foreach ((int episode, (TimeTree events, int firstEvent, TimeTree cuts, int firstSpan)) in _observed.Parts.Index())
        {
            if (cuts.Times.Length + events.Times.Length > 0)
            {
                SourceEvents sources = _sources[slot].Value[episode].Weigh(impact, ofImpact);
                KernelSums.AddAt(density, sources, events, sums.AtEvents.AsMemory(firstEvent * width), _cancellation);
                KernelSums.AddBetween(tail, sources, cuts, sums.OverSpans.AsSpan(firstSpan * width), _cancellation);
            }
        }

        return sums;
    }

    /// <summary>The same object for as long as its values stay, so that the sources are weighed once.</summary>
    private Impact? ImpactAt(int slot, double[] x)
    {
        if (_impactParts[slot] is not { } part)
        {
            return null;
        }

        return _impacts.TryGetValue(part, out Impact? last) && last.ParameterValues.SequenceEqual(_map.Values(part, x))
            ? last
            : _impacts[part] = (Impact)_map.Part(part, x)!;
    }
}
