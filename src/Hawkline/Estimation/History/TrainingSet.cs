using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Hawkline.Events;
using Hawkline.Models.History;
using Hawkline.Numerics;

namespace Hawkline.Estimation.History;

/// <summary>
/// The observed time, cut at every row into waits. Each has the network's inputs, its time in each bin, and the events that end it, which
/// is all that the likelihood needs. The inputs take two bytes each.
/// </summary>
internal sealed unsafe class TrainingSet
{
    /// <summary>An input is stored as a whole number of these parts of its standard deviation.</summary>
    private const float Parts = 4096;

    private const int ChunkWaits = 4096;

    private readonly List<short[]> _chunks = [];
    private readonly List<Wait> _waits = [];
    private readonly List<short> _events = [];
    private readonly float[] _widths;
    private readonly int _pitch;
    private readonly CancellationToken _cancellation;

    /// <summary>Where the factor multiplies kernels: by wait, bin and type, the integral of what it multiplies.</summary>
    private float[]?[]? _integrals;

    /// <param name="network">Its scaling is filled in, from the inputs' means and standard deviations.</param>
    /// <param name="episodes">With the network's types.</param>
    /// <param name="symmetry">That which the network must have, or null.</param>
    /// <param name="cancellation">Stops the work.</param>
    public TrainingSet(HistoryNetwork network, EventSeries[] episodes, NetworkSymmetry? symmetry, CancellationToken cancellation)
    {
        (Network, Episodes, Symmetry, _pitch, _cancellation) = (network, episodes, symmetry, network.Scaling.Pitch, cancellation);
        _widths = [.. network.Edges.Select((edge, bin) => (float)(edge - (bin == 0 ? 0 : network.Edges[bin - 1])))];
        var inputs = new FloatMatrix(1, network.Inputs.Count);
        Scale(inputs);
        Walk((wait, recent, events) =>
        {
            recent.Write(inputs[0]);
            network.Standardise(inputs.At(0));
            _chunks.AddRange(_waits.Count % ChunkWaits == 0 ? [new short[ChunkWaits * _pitch]] : []);
            Span<short> stored = _chunks[^1].AsSpan(_waits.Count % ChunkWaits * _pitch, _pitch);
            for (int at = 0; at < _pitch; at += Vector256<short>.Count)
            {
                Vector256.Narrow(Whole(inputs.At(0) + at), Whole(inputs.At(0) + at + Vector256<float>.Count)).CopyTo(stored[at..]);
            }

            _waits.Add(wait with { FirstEvent = _events.Count, Events = events.Count });
            _events.AddRange(events);
        });

        static Vector256<int> Whole(float* source) => Vector256.ConvertToInt32Native(Vector256.Round(Vector256.Load(source) * Parts));
    }

    public HistoryNetwork Network { get; }

    public EventSeries[] Episodes { get; }

    public NetworkSymmetry? Symmetry { get; }

    public int Count => _waits.Count;

    public ref readonly Wait this[int index] => ref CollectionsMarshal.AsSpan(_waits)[index];

    /// <summary>The outputs of the events that end a wait.</summary>
    public ReadOnlySpan<short> EventsOf(in Wait wait) => CollectionsMarshal.AsSpan(_events).Slice(wait.FirstEvent, wait.Events);

    /// <summary>Writes a wait's inputs, each times its multiplier, in whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Inputs(int index, float* multipliers, float* inputs)
    {
        ReadOnlySpan<short> stored = _chunks[index / ChunkWaits].AsSpan(index % ChunkWaits * _pitch, _pitch);
        for (int at = 0, half = Vector256<float>.Count; at < stored.Length; at += Vector256<short>.Count)
        {
            (Vector256<int> low, Vector256<int> high) = Vector256.Widen(Vector256.Create(stored[at..]));
            (Vector256.ConvertToSingle(low) * Vector256.Load(multipliers + at) * (1 / Parts)).Store(inputs + at);
            (Vector256.ConvertToSingle(high) * Vector256.Load(multipliers + at + half) * (1 / Parts)).Store(inputs + at + half);
        }
    }

    /// <summary>
    /// What the rates of eight outputs are multiplied by in a bin of a wait: its time there, or the integral of the kernels.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> Exposure(int index, in Wait wait, int bin, int first) =>
        _integrals is not null
            ? Integrals(index, bin - wait.FirstBin, first)
            : Vector256.Create(
                bin == wait.FirstBin ? wait.FirstLength
                : bin == wait.LastBin ? wait.LastLength
                : _widths[bin]
            );

    /// <summary>From now on, exposures are the sums of what <see cref="AddIntegral"/> is given.</summary>
    public void ClearIntegrals() => _integrals = new float[Count][];

    /// <summary>Adds the integral of a type's intensity, without the factor, over a span that lies in one bin of a wait.</summary>
    public void AddIntegral(int index, double middle, int type, double integral)
    {
        (Wait wait, int types) = (this[index], Network.Types.Count);
        int bin = Math.Clamp(Network.BinOf(middle - wait.Latest), wait.FirstBin, wait.LastBin) - wait.FirstBin;
        (_integrals![index] ??= new float[(wait.LastBin - wait.FirstBin + 1) * types])[(bin * types) + type] += (float)integral;
    }

    private Vector256<float> Integrals(int index, int bin, int first)
    {
        Span<float> lanes = stackalloc float[Vector256<float>.Count];
        for (int lane = 0; lane < lanes.Length && first + lane < Network.Outputs.Length; lane++)
        {
            lanes[lane] = _integrals![index]?[(bin * Network.Types.Count) + Network.Outputs[first + lane].Type] ?? 0;
        }

        return Vector256.Create<float>(lanes);
    }

    /// <summary>An input that never changes gets the multiplier zero.</summary>
    private void Scale(FloatMatrix inputs)
    {
        (int stride, int seen) = (HistoryDesign.Stride(Episodes), 0);
        var moments = new (double Count, double Sum, double Squares)[inputs.Columns];
        Walk((_, recent, _) =>
        {
            if (seen++ % stride == 0)
            {
                Span<float> values = inputs[0];
                recent.Write(values);
                for (int at = 0; at < values.Length; at++)
                {
                    (double count, double sum, double squares) = moments[at];
                    double x = values[at];
                    moments[at] = double.IsFinite(x) ? (count + 1, sum + x, squares + (x * x)) : moments[at];
                }
            }
        });
        foreach ((int at, (double Count, double Sum, double Squares) own) in moments.Index())
        {
            (int image, float sign) = Symmetry?.OfInput(at) ?? (at, 1);
            (double count, double sum, double squares) = (
                own.Count + moments[image].Count,
                own.Sum + (sign * moments[image].Sum),
                own.Squares + moments[image].Squares
            );
            double mean = sum / Math.Max(1, count),
                variance = (squares / Math.Max(1, count)) - (mean * mean);
            (Network.Scaling[0][at], Network.Scaling[1][at]) = (
                (float)mean,
                variance > 1e-10 * mean * mean && variance > 1e-60 ? (float)(1 / Math.Sqrt(variance)) : 0
            );
        }
    }

    /// <summary>Tells of each wait, with the rows before it and the outputs of the events at its end.</summary>
    private void Walk(Action<Wait, RecentRows, List<short>> visit)
    {
        List<short> events = [];
        Dictionary<(int, int), short> outputs = Network.Outputs.Index().ToDictionary(each => each.Item, each => (short)each.Index);
        foreach ((int episode, EventSeries series) in Episodes.Index())
        {
            (var rows, var recent, int next) = (new HistoryRows(Network.Inputs, series), new RecentRows(Network.Inputs), 0);
            foreach (Interval interval in series.Intervals)
            {
                for ((int row, double from) = (interval.FirstRow, interval.From); row < interval.EndRow || from < interval.To;)
                {
                    _cancellation.ThrowIfCancellationRequested();
                    double to = row < interval.EndRow ? series.Times[row] : interval.To;
                    for (; next < series.Rows && series.Times[next] < to; next++)
                    {
                        recent.Add(series.Times[next], rows.KindAt(next), rows.ValuesAt(next));
                    }

                    for (events.Clear(); row < interval.EndRow && series.Times[row] == to; row++)
                    {
                        if (series.Codes[row] != EventSeries.NoType)
                        {
                            events.Add(outputs[(rows.KindAt(row), series.Codes[row])]);
                        }
                    }

                    (int first, int last) = (Network.BinOf(from - recent.Time), Network.BinOf(to - recent.Time));
                    float Length(int bin) => (float)Network.TimeIn(bin, recent.Time, from, to);
                    visit(new Wait(episode, recent.Time, to, (byte)first, (byte)last, Length(first), Length(last)), recent, events);
                    from = to;
                }
            }
        }
    }
}

/// <summary>A span of observed time with no row in it.</summary>
/// <param name="Episode">Its episode's index.</param>
/// <param name="Latest">The time of the latest row that counts.</param>
/// <param name="End">Its end.</param>
/// <param name="FirstBin">The first bin that it touches.</param>
/// <param name="LastBin">The last, in which its events fall.</param>
/// <param name="FirstLength">Its time in the first.</param>
/// <param name="LastLength">Its time in the last.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Wait(
    int Episode,
    double Latest,
    double End,
    byte FirstBin,
    byte LastBin,
    float FirstLength,
    float LastLength
)
{
    public int FirstEvent { get; init; }

    public int Events { get; init; }
}
