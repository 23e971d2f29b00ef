using System.Runtime.InteropServices;
using Hawkline.Events;
using Hawkline.Events.Columns;

namespace Hawkline.Empirical;

/// <summary>
/// The moves of the mid-price, as in chapter 8 of Labyad's thesis. A leap is a move of more than half a tick. Every update of the best
/// quotes counts, whatever the scheme.
/// </summary>
internal sealed class PriceMoves
{
    /// <summary>The bins of <see cref="Microseconds"/>.</summary>
    public const int MostMicroseconds = 1000;

    private const string MechanismColumn = "mechanism";

    private readonly Dictionary<double, long> _jumps = [];

    /// <param name="episodes">Episodes that <see cref="AppliesTo"/> accepts.</param>
    /// <param name="width">The bins of <see cref="Rate"/>, or null for round ones.</param>
    /// <param name="cancellation">Stops the count.</param>
    public PriceMoves(IReadOnlyList<EventSeries> episodes, decimal? width, CancellationToken cancellation)
    {
        Mechanisms = Episodes.LabelNames(episodes, MechanismColumn);
        (Updates, Moves, Leaps) = (new double[Mechanisms.Length], new double[Mechanisms.Length], new double[Mechanisms.Length]);
        EventSeries[] moves = [.. episodes.Select(episode => Count(episode, cancellation))];
        double[] waits = WaitingTimes.Between(moves, type: null);
        double clockStep = LagBins.ClockStep(episodes);
        Microseconds = new double[clockStep > 1.5e-6 ? 0 : MostMicroseconds];
        foreach (double wait in waits)
        {
            // Rounding may put a whole number of microseconds just below itself.
            if ((wait * 1e6) + 1e-4 is var place && place < Microseconds.Length)
            {
                Microseconds[(int)place]++;
            }
        }

        cancellation.ThrowIfCancellationRequested();
        (Rate, Waits) = (RateProfile.Of(moves, width), new WaitingTimes("price moves", waits, clockStep));
        Jumps = [.. _jumps.OrderBy(jump => jump.Key).Select(jump => (jump.Key, jump.Value))];
    }

    public string[] Mechanisms { get; }

    /// <summary>By mechanism.</summary>
    public double[] Updates { get; }

    /// <summary>By mechanism.</summary>
    public double[] Moves { get; }

    /// <summary>By mechanism.</summary>
    public double[] Leaps { get; }

    /// <summary>Each signed size that occurs, in rising order.</summary>
    public (double Ticks, long Count)[] Jumps { get; }

    public double MeanJump => Jumps.Sum(jump => Math.Abs(jump.Ticks) * jump.Count) / Moves.Sum();

    public double MoveShare => Moves.Sum() / Updates.Sum();

    public double LeapShare => Leaps.Sum() / Moves.Sum();

    public long Ups => Jumps.Where(jump => jump.Ticks > 0).Sum(jump => jump.Count);

    public long Downs => Jumps.Where(jump => jump.Ticks < 0).Sum(jump => jump.Count);

    /// <summary>Moves by mechanism along the clock.</summary>
    public RateProfile Rate { get; }

    public WaitingTimes Waits { get; }

    /// <summary>The waits between moves in [0, 1), [1, 2) … microseconds. Empty if the clock is coarser.</summary>
    public double[] Microseconds { get; }

    /// <summary>
    /// The commonest wait below a millisecond, in seconds: the fullest bin of the fullest run of five. Null with few such waits.
    /// </summary>
    public double? CommonestWait
    {
        get
        {
            if (Microseconds.Sum() < 100)
            {
                return null;
            }

            int run = Enumerable.Range(0, Microseconds.Length - 4).MaxBy(first => Microseconds[first..(first + 5)].Sum());
            return (Enumerable.Range(run, 5).MaxBy(bin => Microseconds[bin]) + 0.5) / 1e6;
        }
    }

    public static bool AppliesTo(IReadOnlyList<EventSeries> episodes) =>
        episodes.All(episode => MidPrice.AppliesTo(episode) && episode.HasColumn(MechanismColumn));

    /// <summary>Counts the episode's updates, and returns its moves as events, typed by their mechanism.</summary>
    private EventSeries Count(EventSeries episode, CancellationToken cancellation)
    {
        Labels labels = episode.GetColumn(MechanismColumn).Labels;
        short[] mechanisms = [.. labels.Names.Select(name => (short)Array.IndexOf(Mechanisms, name))],
            codes = new short[episode.Rows];
        Array.Fill(codes, EventSeries.NoType);
        MidPrice mid = MidPrice.Of(episode);
        foreach (Interval interval in episode.Intervals)
        {
            for (int row = interval.FirstRow; row < interval.EndRow; row++)
            {
                cancellation.ThrowIfCancellationRequested();
                if (labels.Codes[row] == Labels.Blank || (row == 0 && episode.Codes[0] == EventSeries.NoType))
                {
                    continue;
                }

                short mechanism = mechanisms[labels.Codes[row]];
                Updates[mechanism]++;
                if (mid.JumpAt(row) is (> 0 or < 0) and double ticks)
                {
                    codes[row] = mechanism;
                    Moves[mechanism]++;
                    Leaps[mechanism] += Math.Abs(ticks) > 0.5 ? 1 : 0;
                    CollectionsMarshal.GetValueRefOrAddDefault(_jumps, ticks, out _)++;
                }
            }
        }

        return episode.With(codes: codes, types: Mechanisms);
    }
}
