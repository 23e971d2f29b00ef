using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Declustering;

/// <summary>
/// Finds the earlier event that adds most to one target's intensity, exactly. A run of events is passed over when its highest impact
/// times the kernel's highest value over its lags cannot beat the best so far, so a long tail costs a logarithm and not a scan.
/// </summary>
internal sealed class ParentFinder
{
    private readonly Group[] _groups;
    private double _time;
    private (int Row, double Excitation) _best;

    /// <param name="model">The model.</param>
    /// <param name="target">The children's type.</param>
    /// <param name="episode">A series that the model has prepared.</param>
    public ParentFinder(HawkesModel model, int target, EventSeries episode)
    {
        TypeIntensity intensity = model.Intensities[target];
        short[]? states = model.States is { } process ? Episodes.LabelCodes(episode, process.Column, process.Names) : null;
        _groups =
        [
            .. Enumerable
                .Range(0, episode.Rows)
                .Where(row => episode.Codes[row] != EventSeries.NoType)
                .GroupBy(row => (Type: model.Types[episode.Codes[row]], State: model.States?.Names[states![row]]))
                .Select(rows => new Group(
                    [
                        .. intensity.Kernels.Where(term =>
                            term.IsActive && term.Source == rows.Key.Type && (term.State ?? rows.Key.State) == rows.Key.State
                        ),
                    ],
                    [.. rows],
                    [.. rows.Select(row => episode.Times[row])],
                    intensity.ImpactOf(rows.Key.Type)?.Of(episode, [.. rows])
                ))
                .Where(group => group.Terms.Length > 0),
        ];
    }

    /// <summary>The row, and what it adds to the linear predictor, for times that never go back. −1 if no event adds anything.</summary>
    public (int Row, double Excitation) At(double time)
    {
        (_time, _best) = (time, (-1, 0));
        foreach (Group group in _groups)
        {
            while (group.Earlier < group.Times.Length && group.Times[group.Earlier] < time)
            {
                group.Earlier++;
            }

            // The latest event is often the best, and then one bound rules out all the others.
            if (group.Earlier > 0)
            {
                Try(group, group.Earlier - 1);
            }
        }

        foreach (Group group in _groups)
        {
            // Runs that are nodes of the tree, from the latest back, each at least as long as the one before.
            for (int end = group.Earlier - 1; end > 0 && Bound(group, 1, 0, end) > _best.Excitation; end &= end - 1)
            {
                int length = end & -end,
                    node = (group.Impacts.Leaves + end - length) / length;
                Search(group, node, end - length, length, Bound(group, node, end - length, length));
            }
        }

        return _best;
    }

    private void Search(Group group, int node, int first, int length, double bound)
    {
        if (!(bound > _best.Excitation))
        {
            return;
        }

        if (length == 1)
        {
            Try(group, first);
            return;
        }

        int half = length / 2;
        (double early, double late) = (Bound(group, 2 * node, first, half), Bound(group, (2 * node) + 1, first + half, half));
        if (early > late)
        {
            Search(group, 2 * node, first, half, early);
        }

        Search(group, (2 * node) + 1, first + half, half, late);
        if (!(early > late))
        {
            Search(group, 2 * node, first, half, early);
        }
    }

    private double Bound(Group group, int node, int first, int length)
    {
        (double shortest, double longest, double sum) = (_time - group.Times[first + length - 1], _time - group.Times[first], 0);
        foreach (KernelTerm term in group.Terms)
        {
            sum += longest > term.Delay ? term.Weight * term.Shape.Highest(Math.Max(0, shortest - term.Delay), longest - term.Delay) : 0;
        }

        return group.Impacts[node] * sum;
    }

    private void Try(Group group, int at)
    {
        double sum = 0;
        foreach (KernelTerm term in group.Terms)
        {
            sum += term.At(_time - group.Times[at]);
        }

        sum *= group.Impacts[group.Impacts.Leaves + at];
        _best = sum > _best.Excitation ? (group.Rows[at], sum) : _best;
    }

    /// <summary>The events of one type and state, which share their terms.</summary>
    private sealed class Group(KernelTerm[] terms, int[] rows, double[] times, double[]? impacts)
    {
        public KernelTerm[] Terms => terms;

        public int[] Rows { get; } = rows;

        public double[] Times => times;

        public MaxTree Impacts { get; } = new(rows.Length, at => impacts?[at] ?? 1);

        /// <summary>How many of them come before the latest time asked for.</summary>
        public int Earlier { get; set; }
    }
}
