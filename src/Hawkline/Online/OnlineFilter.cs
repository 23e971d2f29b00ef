using System.Runtime.CompilerServices;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Events.Encodings;
using Hawkline.Intensity;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Online;

/// <summary>
/// A model's intensities, kept up to date as updates arrive one at a time. With exponential kernels, a link or a history factor,
/// an update takes constant time and allocates nothing. A filter belongs to one thread.
/// <see cref="EventFilter"/> takes events, and <c>BookFilter</c> a book's messages.
/// </summary>
public abstract class OnlineFilter
{
    private readonly LiveParts _parts;
    private readonly LiveHistory? _history;
    private readonly IntensityState _state;
    private readonly double _origin;
    private readonly double[] _impacts;
    private readonly (double Before, double After)[] _sums;
    private readonly Link[] _links;

    /// <summary>Whether an intensity is more than factor × (the book's baseline + the exponentials' levels).</summary>
    private readonly bool _hasSlowParts;

    /// <summary>The baselines that move with the clock, which are evaluated when an intensity is asked for.</summary>
    private readonly (int Target, MovingBaseline Baseline)[] _moving;

    /// <summary>The book before the latest time, the book now, and room for the next: an update that is refused changes nothing.</summary>
    private readonly (double Baseline, double Factor)[][] _books;

    private int _before,
        _now = 1;

    private protected OnlineFilter(HawkesModel model, IEnumerable<Column> columns, decimal origin, VectorWidth width)
    {
        var live = new EventSeries("the live updates", 0, [0], [EventSeries.NoType], model.Types, [.. columns], window: null);
        live = LearntEncoding.Apply(model.Data.Encodings, live);
        (Types, _parts) = (model.Types, new LiveParts(HistoryAhead.Rest(model), live));
        _history = model.History is null ? null : new LiveHistory(model, live);
        (_state, _origin) = (new IntensityState(model, Time, width, alignTargets: true), (double)origin);
        (Model, Origin) = (model, origin);
        (_impacts, _sums) = (new double[Types.Count], _state.Sums);
        _books = [.. Enumerable.Range(0, 3).Select(_ => new (double, double)[Types.Count])];
        _moving =
        [
            .. model
                .Intensities.Index()
                .Where(each => each.Item.Baseline is MovingBaseline)
                .Select(each => (each.Index, (MovingBaseline)each.Item.Baseline)),
        ];
        _links = model.Structure.HasLink ? [.. model.Intensities.Select(intensity => intensity.Link)] : [];
        _hasSlowParts = _moving.Length > 0 || _state.HasOtherTerms || _links.Length > 0 || _history is not null;
    }

    /// <summary>The model's types. Every span that the filter fills is in this order.</summary>
    public IReadOnlyList<string> Types { get; }

    /// <summary>The time of the latest update, in seconds. Minus infinity before the first.</summary>
    public double Time { get; private set; } = double.NegativeInfinity;

    internal HawkesModel Model { get; }

    /// <summary>The time on the model's clock from which times count.</summary>
    internal decimal Origin { get; }

    internal IntensityState Excitation => _state;

    internal LiveHistory? History => _history;

    /// <summary>Each type's baseline and factor after the latest update, as from <see cref="LiveParts.ReadBook"/>.</summary>
    internal ReadOnlySpan<(double Baseline, double Factor)> Book => _books[_now];

    /// <summary>Told after each update: its type or −1, the state that an event left, and its impacts unless all are 1.</summary>
    internal Action<int, int, double[]?>? Updated { get; set; }

    /// <summary>Writes each type's intensity, per second, just after the latest update. In a halt they are zero.</summary>
    /// <exception cref="InvalidOperationException">There has been no update yet.</exception>
    public void GetIntensities(Span<double> intensities)
    {
        Require(intensities);
        (double Baseline, double Factor)[] book = _books[_now];
        if (!_hasSlowParts)
        {
            for (int type = 0; type < intensities.Length; type++)
            {
                intensities[type] = book[type].Factor * (book[type].Baseline + _sums[type].After);
            }

            return;
        }

        for (int type = 0; type < intensities.Length; type++)
        {
            intensities[type] = _sums[type].After;
        }

        Complete(Math.Max(Math.BitIncrement(Time), Time + 1e-200), book, intensities);
    }

    /// <summary>
    /// Writes each type's intensity at a time, if nothing happens until then. Only strictly earlier updates count, so at
    /// <see cref="Time"/> itself it is what the latest event met: the intensity that scoring gives that event.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The time is before <see cref="Time"/>.</exception>
    /// <exception cref="InvalidOperationException">There has been no update yet.</exception>
    public void GetIntensities(double time, Span<double> intensities)
    {
        Require(intensities);
        Require(time);
        if (time > Time)
        {
            _state.ExponentialsAt(time, intensities);
        }
        else
        {
            for (int type = 0; type < intensities.Length; type++)
            {
                intensities[type] = _sums[type].Before;
            }
        }

        Complete(time, _books[time > Time ? _now : _before], intensities);
    }

    /// <summary>Writes the chance of each type for an event that came just after the latest update. All are NaN if none can come.</summary>
    /// <exception cref="InvalidOperationException">There has been no update yet.</exception>
    public void GetNextTypeProbabilities(Span<double> probabilities)
    {
        GetIntensities(probabilities);
        Normalise(probabilities);
    }

    /// <summary>Writes the chance of each type, given that the next event comes at this time. All are NaN if none can come.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The time is before <see cref="Time"/>.</exception>
    /// <exception cref="InvalidOperationException">There has been no update yet.</exception>
    public void GetNextTypeProbabilities(double time, Span<double> probabilities)
    {
        GetIntensities(time, probabilities);
        Normalise(probabilities);
    }

    /// <summary>
    /// Takes an event, or with type −1 only a change of the columns, which already hold their values after it. It is left to tiered
    /// compilation, which inlines the columns and factors that this model turns out to use.
    /// </summary>
    private protected void Update(double time, int type, bool halted)
    {
        Require(time);
        (int state, int next) = (type < 0 ? 0 : _parts.State, 3 - _before - _now);
        double[]? impacts = type >= 0 && _parts.ReadImpacts(type, _impacts) ? _impacts : null;
        _parts.ReadBook(_books[next], halted);
        _history?.Read(type);
        _history?.Add(time, isLater: time > Time);
        bool first = double.IsNegativeInfinity(Time);
        _state.Step(time, type, state, impacts);
        if (!halted)
        {
            _parts.AddExpFactors(_books[next]);
        }

        if (first)
        {
            // Before the first row, its own values hold.
            _books[next].CopyTo(_books[_now], 0);
        }

        (_before, _now, Time) = (time > Time ? _now : _before, next, time);
        Updated?.Invoke(type, state, impacts);
    }

    private static void Normalise(Span<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        foreach (ref double value in values)
        {
            value /= sum;
        }
    }

    /// <summary>Turns each type's sum of exponentials into its intensity.</summary>
    private void Complete(double time, (double Baseline, double Factor)[] book, Span<double> values)
    {
        foreach ((int target, MovingBaseline baseline) in _moving)
        {
            values[target] += baseline.RateAt(_origin + time);
        }

        _state.AddOtherTerms(time, values);
        for (int type = 0; type < values.Length; type++)
        {
            double predictor = book[type].Baseline + values[type];
            values[type] = book[type].Factor * (_links.Length == 0 ? predictor : _links[type].Apply(predictor));
        }

        _history?.Multiply(time, isLater: time > Time, values);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Require(double time)
    {
        if (!(time >= Time && double.IsFinite(time)))
        {
            throw OutOfOrder(time);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Require(Span<double> results)
    {
        if (results.Length != _sums.Length)
        {
            throw new ArgumentException("Give a span with one place for each of the model's types.", nameof(results));
        }

        if (double.IsNegativeInfinity(Time))
        {
            throw new InvalidOperationException("The filter has had no update yet. Give it an event, or the first book.");
        }
    }

    private ArgumentOutOfRangeException OutOfOrder(double time) =>
        new(nameof(time), $"The time is {Words.Exact(time)}. Give a finite one, at or after the latest update's {Words.Exact(Time)}.");
}
