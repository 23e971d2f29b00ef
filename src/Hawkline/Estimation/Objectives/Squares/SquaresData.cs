using System.Collections.Concurrent;
using Hawkline.Estimation.Parameters;
using Hawkline.Models.Baselines;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>What all the passes of one fit share, on any thread. Each part is made when it is first asked for.</summary>
/// <param name="data">The spec and its events.</param>
/// <param name="execution">Its threads make a <see cref="DecayTable"/>.</param>
internal sealed class SquaresData(FitData data, Execution execution)
{
    private readonly ConcurrentDictionary<int, Lazy<Channels>> _channels = [];
    private readonly ConcurrentDictionary<int, Lazy<DecayTable?>> _tables = [];
    private BaselinePieces? _pieces;

    public FitData Fit => data;

    /// <summary>Whether so many decays will be tried that tabulating them is cheaper.</summary>
    public bool Tabulates { get; init; }

    /// <summary>The pieces of the spec's baseline, which are the same for every target.</summary>
    public BaselinePieces Pieces(Baseline baseline) =>
        LazyInitializer.EnsureInitialized(ref _pieces, () => new BaselinePieces(data.Episodes, baseline));

    /// <summary>Targets with the same key have the same sources.</summary>
    public int SourcesKey(int target) => data.Spec.Cross ? 0 : target;

    /// <summary>A channel of ones for each of a target's source groups.</summary>
    public IEnumerable<Channel> Groups(int target) =>
        data.SlotsOf(target).Select(slot => new Channel(slot.Source, data.Sources.IndexOf(slot.Source, slot.State))).Distinct();

    public Channels Unmarked(int target) =>
        _channels.GetOrAdd(SourcesKey(target), new Lazy<Channels>(() => new Channels(data, [.. Groups(target)]))).Value;

    /// <summary>The table of the unmarked channels, if one is wanted and is small enough.</summary>
    public DecayTable? Table(int target, BaselinePieces pieces) =>
        Tabulates
            ? _tables.GetOrAdd(SourcesKey(target), new Lazy<DecayTable?>(() => DecayTable.Of(Unmarked(target), pieces, execution))).Value
            : null;
}
