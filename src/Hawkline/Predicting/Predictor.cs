using System.Runtime.CompilerServices;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Online;
using Hawkline.Text;

namespace Hawkline.Predicting;

/// <summary>
/// Live predictions from an online filter. They are those of <see cref="WalkForward"/> for the same rows, which runs on this class.
/// It belongs to its filter's thread.
/// </summary>
public sealed class Predictor
{
    private readonly OnlineFilter _filter;
    private readonly PredictionOptions _options;
    private readonly PredictionShape _shape;
    private readonly LagCells _cells;
    private readonly int _types;

    /// <summary>Over the events so far: each type's count, and the means that a snapshot has.</summary>
    private readonly double[] _counts,
        _meanFactors,
        _meanImpacts;

    private FilterSnapshot? _snapshot;
    private FilterOutlook? _outlook;
    private double _firstTime = double.NaN;
    private long _events;
    private int _state;

    /// <summary>Follows a filter from its start.</summary>
    /// <exception cref="ArgumentException">The filter has had an update, or an option is out of range.</exception>
    /// <exception cref="InputException">The filter's model is a market model, whose predictions need the single orders.</exception>
    public Predictor(OnlineFilter filter, PredictionOptions options)
    {
        ArgumentNullException.ThrowIfNull(filter);
        HawkesModel model = filter.Model.Book is null
            ? filter.Model
            : throw new InputException(
                "A market model predicts from single orders, which a live filter does not keep. "
                    + $"Predict from a file, or fit another model, such as {OptionName.Model.With("auto")}."
            );
        _filter = double.IsNegativeInfinity(filter.Time)
            ? filter
            : throw new ArgumentException("Give a filter with no update yet.", nameof(filter));
        (_options, _types) = (PredictionOptions.Checked(options), model.Types.Count);
        _shape = new PredictionShape(model, options);
        _cells = new LagCells(model, filter.Excitation, _shape.Lengths[0]);
        (_counts, _meanFactors) = (new double[_types], [.. Enumerable.Repeat(1.0, _types)]);
        _meanImpacts = [.. Enumerable.Repeat(1.0, model.Structure.HasMarks ? _types * _types : 0)];
        filter.Updated += Note;
    }

    internal PredictionShape Shape => _shape;

    /// <summary>The prediction just after the filter's latest update.</summary>
    /// <exception cref="InvalidOperationException">There has been no update yet.</exception>
    public Prediction Predict() => Predict(double.IsFinite(_filter.Time) ? _filter.Time : 0);

    /// <summary>The prediction at a time, in the filter's seconds, if nothing has happened since its latest update.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The time is before the filter's.</exception>
    /// <exception cref="InvalidOperationException">There has been no update yet.</exception>
    public Prediction Predict(double time)
    {
        Take(_snapshot ??= NewSnapshot(), time);
        _snapshot.Clock = _filter.Origin + TimeText.ToDecimal(time);
        return (_outlook ??= NewOutlook()).At(_snapshot, CancellationToken.None);
    }

    internal FilterSnapshot NewSnapshot() => new(_types, _cells, _filter.Model.History) { Impacts = new double[_meanImpacts.Length] };

    internal FilterOutlook NewOutlook() => new(_filter.Model, _options, _shape, _cells, _filter.Excitation);

    /// <summary>Fills a snapshot, but for its clock.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void Take(FilterSnapshot into, double time)
    {
        if (time == _filter.Time)
        {
            _filter.GetIntensities(into.Intensities);
        }
        else
        {
            _filter.GetIntensities(time, into.Intensities);
        }

        ReadOnlySpan<double> levels = _filter.Excitation.Levels;
        for (int level = 0; level < levels.Length; level++)
        {
            into.Levels[level] = levels[level] * (time == _filter.Time ? 1 : LaneMath.Decay(_cells.Decays[level] * (time - _filter.Time)));
        }

        Array.Clear(into.Others);
        for (int cell = 0; cell < _cells.Count && _cells.Edges[cell] < _cells.OthersReach; cell++)
        {
            double middle = Math.Max(Math.BitIncrement(time), time + ((_cells.Edges[cell] + _cells.Edges[cell + 1]) / 2));
            _filter.Excitation.AddOtherTerms(middle, into.Others.AsSpan(cell * _types, _types));
        }

        (into.Time, into.State, into.Rate) = (time, _state, time > _firstTime ? Math.Max(0, _events - 10) / (time - _firstTime) : 0);
        _filter.Book.CopyTo(into.Book);
        _meanFactors.CopyTo(into.MeanFactors, 0);
        _meanImpacts.CopyTo(into.Impacts, 0);
        if (_filter.History is { } history)
        {
            into.History!.CopyFrom(history.State);
            history.Values.CopyTo(into.Columns);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Note(int type, int state, double[]? impacts)
    {
        if (type < 0)
        {
            return;
        }

        (_state, _firstTime) = (state, _events++ == 0 ? _filter.Time : _firstTime);
        _counts[type]++;
        for (int target = 0; target < _types; target++)
        {
            double factor = _filter.Book[target].Factor;
            _meanFactors[target] += factor > 0 ? (factor - _meanFactors[target]) / _events : 0;
            if (impacts is not null)
            {
                _meanImpacts[(type * _types) + target] += (impacts[target] - _meanImpacts[(type * _types) + target]) / _counts[type];
            }
        }
    }
}
