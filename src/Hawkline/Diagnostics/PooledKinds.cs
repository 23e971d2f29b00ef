using System.Runtime.InteropServices;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Diagnostics;

/// <summary>
/// Finds types that pool trades, limit orders and cancellations which a factor's column moves in opposite ways. A kind's intensity is
/// its type's times its share of the type's events. So its effect is the factor's times the change in that share, which takes no refit.
/// </summary>
internal static class PooledKinds
{
    private const string KindColumn = "kind";

    /// <summary>A level-1 kind is one of these letters and one of <see cref="Sides"/>.</summary>
    private const string Letters = "TLC",
        Sides = "+-ab";

    /// <summary>The events of a type that has more are sampled.</summary>
    private const int MostEvents = 25_000;

    /// <summary>The errors come from this many batches of consecutive events, since events of a kind come in runs.</summary>
    private const int Batches = 30;

    /// <summary>A column is rounded to this many values, from its low to its high one.</summary>
    private const int Levels = 17;

    private const int FewestEvents = 50,
        MostListed = 4;

    /// <summary>The factor hides an effect of this size or more, up or down, if it shows under this share of its logarithm.</summary>
    private const double LeastHidden = 1.5,
        MostShown = 1.0 / 3;

    /// <summary>Another kind must go the opposite way by this much, and the two must differ by this many standard errors.</summary>
    private const double LeastOpposite = 1.1,
        LeastZ = 4;

    private static readonly string[] Names = ["trades", "limit orders", "cancellations"];

    /// <summary>Null if no type pools such kinds, or the data does not tell the kinds.</summary>
    public static string? Warning(ModelMeans means)
    {
        if (means.Ranges.Length == 0 || !means.Episodes.All(episode => episode.TryGetColumn(KindColumn, out _)))
        {
            return null;
        }

        List<Observation>[] events = Sample(means);
        Conflict[] conflicts =
        [
            .. from type in means.Model.Intensities.Index()
            where type.Item.Factor?.NumberColumns.Any() == true && events[type.Index].DistinctBy(each => each.Kind).Skip(1).Any()
            from range in means.Ranges
            where range.Low < range.High && type.Item.Factor!.DependsOn(range.Column)
            let conflict = Find(means, type.Item, range, events[type.Index])
            where conflict is not null
            orderby conflict.Z descending
            select conflict,
        ];
        if (conflicts is not [{ } worst, ..])
        {
            return null;
        }

        string[] others = [.. conflicts.Skip(1).Select(conflict => $"{conflict.Type} with {conflict.Range.Column}")];
        return $"The type {worst.Type} pools kinds that react to {worst.Range.Column} in opposite ways. "
            + $"From {Words.Short(worst.Range.Low)} to {Words.Short(worst.Range.High)} its factor is x{Words.Short(worst.Pooled)}, "
            + "which at the same excitation blends about "
            + $"{Words.List(worst.Effects.Select(effect => $"x{Words.Short(Math.Exp(effect.Log))} for {Names[effect.Kind]}"))}. "
            + (others.Length > 0 ? $"The same holds for {Words.List(others, MostListed)}. " : "")
            + $"Use {OptionName.Events.With("level1")} to fit the kinds apart, or {OptionName.Events.With("trades")} for the trades alone.";
    }

    /// <summary>For each type, its events in order, or every so many of them.</summary>
    private static List<Observation>[] Sample(ModelMeans means)
    {
        List<Observation>[] events = [.. means.Model.Types.Select(_ => new List<Observation>())];
        int[] strides = Array.ConvertAll(Episodes.Counts(means.Episodes, means.Model.Types), count => 1 + (count / MostEvents)),
            waits = new int[events.Length];
        foreach ((int index, EventSeries episode) in means.Episodes.Index())
        {
            Column kinds = episode.GetColumn(KindColumn);
            ReadOnlySpan<short> types = episode.Codes;
            foreach (Interval interval in episode.Intervals)
            {
                for (int row = interval.FirstRow; row < interval.EndRow; row++)
                {
                    if (types[row] is not EventSeries.NoType and short type && --waits[type] < 0)
                    {
                        waits[type] = strides[type] - 1;
                        if (kinds.TextAt(row) is [char letter, char side] && Letters.Contains(letter) && Sides.Contains(side))
                        {
                            events[type].Add(new Observation(index, episode.RowSeenBy(row), Letters.IndexOf(letter)));
                        }
                    }
                }
            }
        }

        return events;
    }

    private static Conflict? Find(ModelMeans means, TypeIntensity intensity, CovariateRange range, List<Observation> events)
    {
        Column[] columns = [.. means.Episodes.Select(episode => episode.GetColumn(range.Column))];
        double[][] all = NewCounts();
        double[][][] byKind = Array.ConvertAll(Names, _ => NewCounts());
        for (int at = 0; at < events.Count; at++)
        {
            double place = (columns[events[at].Episode].NumberAt(events[at].RowSeen) - range.Low) / (range.High - range.Low);
            (int batch, int level) = (at * Batches / events.Count, (int)((Math.Clamp(place, 0, 1) * (Levels - 1)) + 0.5));
            all[batch][level]++;
            byKind[events[at].Kind][batch][level]++;
        }

        double Factor(double value) => intensity.Factor!.AtNumbers(ColumnExpression.Holding(means.Covariates, (range.Column, value)));
        double pooled = Factor(range.High) / Factor(range.Low);
        Effect[] effects =
        [
            .. from kind in byKind.Index()
            where kind.Item.Sum(batch => batch.Sum()) >= FewestEvents
            let change = ShareTrend.LogRatio(kind.Item, all)
            where double.IsFinite(change.StandardError) && double.IsFinite(Math.Log(pooled))
            orderby change.Value descending
            select new Effect(kind.Index, Math.Log(pooled) + change.Value, change.StandardError),
        ];
        double z = (
            from hidden in effects
            where hidden.IsAtLeast(LeastHidden) && Math.Log(pooled) / hidden.Log < MostShown
            from other in effects
            where other.IsAtLeast(LeastOpposite) && other.Log * hidden.Log < 0
            select Math.Abs(hidden.Log - other.Log) / (hidden.Error + other.Error)
        )
            .DefaultIfEmpty()
            .Max();
        return z >= LeastZ ? new Conflict(intensity.Type, range, pooled, effects, z) : null;
    }

    private static double[][] NewCounts() => [.. Enumerable.Range(0, Batches).Select(_ => new double[Levels])];

    [StructLayout(LayoutKind.Auto)]
    private readonly record struct Observation(int Episode, int RowSeen, int Kind);

    /// <summary>The logarithm of what a kind's intensity is multiplied by, from the column's low value to its high one.</summary>
    private sealed record Effect(int Kind, double Log, double Error)
    {
        /// <summary>Whether it is this many times above or below 1, and two standard errors from it.</summary>
        public bool IsAtLeast(double times) => Math.Abs(Log) >= Math.Max(Math.Log(times), 2 * Error);
    }

    private sealed record Conflict(string Type, CovariateRange Range, double Pooled, Effect[] Effects, double Z);
}
