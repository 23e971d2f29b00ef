using Hawkline.Models.History;
using Hawkline.Numerics;

namespace Hawkline.Predicting;

/// <summary>All that a prediction needs of a filter at one moment, so that the filter can go on while it is worked out.</summary>
internal sealed class FilterSnapshot(int types, LagCells cells, HistoryNetwork? network)
{
    /// <summary>The moment on the input's clock.</summary>
    public decimal Clock { get; set; }

    /// <summary>The same in the filter's seconds.</summary>
    public double Time { get; set; }

    public double[] Intensities { get; } = new double[types];

    /// <summary>The exponential terms' levels at the moment.</summary>
    public double[] Levels { get; } = new double[cells.Decays.Length];

    public (double Baseline, double Factor)[] Book { get; } = new (double, double)[types];

    /// <summary>By cell and then type, what the past adds through the terms that have no level. Later cells have nothing.</summary>
    public double[] Others { get; } = new double[cells.Others.Length == 0 ? 0 : cells.Count * types];

    /// <summary>The state that the latest event left.</summary>
    public int State { get; set; }

    public HistoryState? History { get; } = network is null ? null : new HistoryState(network);

    /// <summary>The latest values of the history factor's columns.</summary>
    public double[] Columns { get; } = new double[network?.Inputs.Columns.Count ?? 0];

    /// <summary>By source and then target, the mean impact of the events so far. Empty for a model with no marks.</summary>
    public double[] Impacts { get; set; } = [];

    /// <summary>Each type's mean factor just after the events so far.</summary>
    public double[] MeanFactors { get; } = new double[types];

    /// <summary>The events so far, for each second.</summary>
    public double Rate { get; set; }

    public double Impact(int source, int target) => Impacts.Length == 0 ? 1 : Impacts[(source * types) + target];

    /// <summary>The mean of <see cref="Others"/> for a type between two times after the moment.</summary>
    public double MeanOfOthers(int type, double from, double to)
    {
        double sum = 0;
        for (int cell = Math.Max(0, Sorted.CountBelow(cells.Edges, from) - 1); cell < cells.Count && cells.Edges[cell] < to; cell++)
        {
            sum += Others[(cell * types) + type] * (Math.Min(to, cells.Edges[cell + 1]) - Math.Max(from, cells.Edges[cell]));
        }

        return to > from ? sum / (to - from) : 0;
    }
}
