using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.History;

namespace Hawkline.Intensity;

/// <summary>
/// The history factors ahead of a time, were no further row to come. They multiply the intensities of <see cref="Rest"/>. It moves forward
/// through one series, and is not safe for several threads.
/// </summary>
/// <param name="model">A model with a history factor.</param>
/// <param name="series">An episode from <see cref="HawkesModel.Prepare"/>.</param>
internal sealed class HistoryAhead(HawkesModel model, EventSeries series)
{
    private readonly HistoryWalk _walk = new(model.History!, series);
    private readonly double[] _factors = new double[model.Types.Count];

    /// <summary>The times at which the factors change, after the rows that are known.</summary>
    public IEnumerable<double> Changes => model.History!.Edges.Select(edge => _walk.State.Time + edge);

    /// <summary>The model without its history factors, if it has any.</summary>
    public static HawkesModel Rest(HawkesModel model) =>
        model.History is null
            ? model
            : model.With(
                model.Intensities.Select(each =>
                    new TypeIntensity(each.Type, each.Baseline, each.Kernels, impacts: each.Impacts) { Link = each.Link }
                )
            );

    /// <summary>Takes the first rows of the series as known. Their number may not fall.</summary>
    public void Know(int rows) => _walk.AddBefore(rows);

    /// <summary>Multiplies each type's value at an index by its factor at a time after the known rows.</summary>
    public void Multiply(double time, double[][] byType, int index)
    {
        _walk.State.Factors(_walk.BinAt(time), _factors);
        for (int type = 0; type < byType.Length; type++)
        {
            byType[type][index] *= _factors[type];
        }
    }
}
