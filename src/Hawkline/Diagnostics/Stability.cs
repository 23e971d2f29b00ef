using System.Runtime.CompilerServices;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Factors;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Diagnostics;

/// <summary>The spectral radius along the observed rows. Columns that are each harmless alone can take it past 1 together.</summary>
internal sealed class Stability
{
    /// <summary>Rows are taken in blocks of this many, so that memory does not grow with the data.</summary>
    private const int BlockRows = 8192;

    /// <summary>A block is visited in strides of about 0.618 of its size, so that a trend sets few new maxima, which cost most.</summary>
    private const int Stride = 5063;

    private const int MostListed = 6;

    private readonly Factor?[] _factors;
    private readonly double[][][] _branching;
    private readonly EventSeries _episode;
    private readonly short[]? _states;

    /// <summary>For each type, its factor on all the episode's rows, unless that is worked out from numbers, block by block.</summary>
    private readonly RowValues?[] _whole;
    private readonly Column[] _numbers;

    private Stability(ModelMeans means, double[][][] branching, EventSeries episode)
    {
        HawkesModel model = means.Model;
        (_factors, _branching, _episode) = ([.. model.Intensities.Select(intensity => intensity.Factor)], branching, episode);
        _states = model.States is { } states ? Episodes.LabelCodes(episode, states.Column, states.Names) : null;
        _whole = [.. model.Intensities.Select(each => ReadsNumbersAlone(each.Factor) ? (RowValues?)null : each.FactorAlong(episode))];
        _numbers = Array.ConvertAll(means.Ranges, range => episode.GetColumn(range.Column));
    }

    /// <summary>Whether the state or a factor can change the radius.</summary>
    public static bool Varies(HawkesModel model) =>
        model.Intensities.Any(intensity => intensity.Kernels.Count > 0)
        && (model.States is not null || model.Structure.HasFactor);

    /// <summary>Marks count by their mean impact. Null under a history factor.</summary>
    public static ObservedRadius? Of(ModelMeans means, Execution execution)
    {
        if (means.Model.Structure.HasHistory)
        {
            return null;
        }

        double[][][] branching = Endogeneity.WithoutFactors(means);
        if (!Varies(means.Model))
        {
            double radius = Perron.Root(branching[0]);
            return new ObservedRadius(radius >= 1 ? 1 : 0, radius);
        }

        (double unstable, double largest) = (0, 0);
        foreach (EventSeries episode in means.Episodes)
        {
            var along = new Stability(means, branching, episode);
            (Interval Interval, int First)[] blocks = [.. episode.Intervals.SelectMany(Blocks)];
            var results = new (double Unstable, double Largest)[blocks.Length];
            double known = largest;
            execution.For(blocks.Length, (block, _) => results[block] = along.Measure(blocks[block].Interval, blocks[block].First, known));
            unstable += results.Sum(result => result.Unstable);
            largest = results.Select(result => result.Largest).Append(known).Max();
        }

        return new ObservedRadius(Math.Min(1, unstable / Episodes.ObservedTime(means.Episodes)), largest);
    }

    /// <summary>Null if the radius is below 1 in every regime and on every row.</summary>
    public static string? Warning(HawkesModel model, Regime[] regimes, ObservedRadius? observed)
    {
        string[] radii =
        [
            .. regimes
                .Where(regime => regime.SpectralRadius >= 1)
                .Select(regime => $"{Words.Short(regime.SpectralRadius)}{(regime.Name.Length > 0 ? " at " : "")}{regime.Name}"),
        ];
        if (observed is null || (radii.Length == 0 && observed.UnstableShare == 0))
        {
            return null;
        }

        return (radii.Length > 0 ? $"The spectral radius reaches 1: {Words.List(radii, MostListed)}. " : "")
            + (Varies(model) ? $"{observed.Finding} " : "")
            + (
                model.Structure.HasNegativeWeights
                    ? "That counts the kernels' positive parts alone, so inhibition may still keep the process stable: simulate it to see."
                : radii.Length == regimes.Length ? "The model is explosive."
                : observed.UnstableShare > 0 && model.Structure.HasFactor
                    ? "Real events can end such a spell, but simulated ones do not move the factor, "
                        + "so simulations and forecasts may explode."
                : "The process can still be stable if the book soon leaves such states."
            );
    }

    private static IEnumerable<(Interval, int)> Blocks(Interval interval)
    {
        for ((int first, int end) = interval.RowsInForce(); first < end; first += BlockRows)
        {
            yield return (interval, first);
        }
    }

    private static bool ReadsNumbersAlone(Factor? factor) => factor?.Members.All(member => !member.ReadsLabels) == true;

    /// <summary>The seconds of a block at a radius of 1 or more, and its largest radius if that is above the one given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Unstable, double Largest) Measure(Interval interval, int first, double largest)
    {
        (int[] rows, double[] durations) = Distinct(interval, first);
        RowValues[] factors = FactorsOn(rows);
        var radii = new ScaledRadius?[_branching.Length];
        (double[] scales, double unstable) = (new double[factors.Length], 0);
        for (int visit = 0, at = 0; visit < BlockRows; visit++, at = (at + Stride) % BlockRows)
        {
            if (at >= rows.Length)
            {
                continue;
            }

            for (int type = 0; type < scales.Length; type++)
            {
                scales[type] = factors[type][_whole[type] is null ? at : rows[at]];
            }

            int state = _states?[rows[at]] ?? 0;
            ScaledRadius radius = radii[state] ??= new ScaledRadius(_branching[state]);
            bool isUnstable = largest >= 1 && radius.Reaches(scales, 1);
            if ((isUnstable || largest < 1) && radius.Reaches(scales, Math.Max(1e-12, largest * (1 + 1e-9))))
            {
                largest = Math.Max(largest, radius.At(scales));
                isUnstable = largest >= 1;
            }

            unstable += isUnstable ? durations[at] : 0;
        }

        return (unstable, largest);
    }

    /// <summary>A block's rows that hold for some time, and those times. Without factors, one row stands for each state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int[] Rows, double[] Durations) Distinct(Interval interval, int first)
    {
        int length = Math.Min(BlockRows, interval.RowsInForce().End - first),
            count = 0;
        (int[] rows, double[] durations) = (new int[length], new double[length]);
        int[]? placeOfState = Array.TrueForAll(_factors, factor => factor is null) ? new int[_branching.Length] : null;
        placeOfState?.AsSpan().Fill(-1);
        ReadOnlySpan<double> times = _episode.Times;
        for (int row = first; row < first + length; row++)
        {
            if (interval.Duration(times, row) is > 0 and double duration)
            {
                int place = placeOfState?[_states![row]] is >= 0 and int known ? known : count++;
                (rows[place], durations[place]) = (row, durations[place] + duration);
                placeOfState?[_states![row]] = place;
            }
        }

        return (rows[..count], durations);
    }

    /// <summary>Each column is read once for all the types.</summary>
    private RowValues[] FactorsOn(int[] rows)
    {
        Column[] columns = Array.ConvertAll<Column, Column>(_numbers, column =>
        {
            double[] values = new double[rows.Length];
            column.NumbersAt(rows, values);
            return new NumberColumn(column.Name, rows.Length, at => values[at]);
        });
        (double[] times, short[] codes) = (new double[rows.Length], new short[rows.Length]);
        var block = new EventSeries(_episode.Name, 0, times, codes, _episode.Types, columns, new Window(0, 0));
        return rows.Length == 0 ? [] : [.. _factors.Zip(_whole, (factor, whole) => whole ?? factor!.Along(block))];
    }
}
