using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Predicting;

/// <summary>Which moments of which episodes are predicted, by which model, and what the baselines learn from.</summary>
internal sealed class PredictionPlan
{
    private readonly HawkesModel _model;
    private readonly PredictionOptions _options;
    private readonly EpisodeRecord[] _records;
    private readonly decimal? _from;

    /// <summary>Whether the input has, in the fitting window, as many events as the model was fitted to.</summary>
    private readonly bool _isOwnData;

    /// <exception cref="InputException">There is no moment to predict at.</exception>
    public PredictionPlan(HawkesModel model, IReadOnlyList<EventSeries> episodes, PredictionOptions options)
    {
        (_model, _options, Shape) = (model, options, new PredictionShape(model, options));
        _records = [.. episodes.Select(episode => new EpisodeRecord(model, episode, Shape.HasMoves))];
        _isOwnData = options.RefitDays is null && model.Fit is { } fit && EventsIn(_records, fit.Window) == fit.Events;
        _from =
            options.From
            ?? (
                _isOwnData && options.Times is null && episodes.Any(each => each.Window.To > model.Fit!.Window.To)
                    ? model.Fit!.Window.To
                    : null
            );
        if (options.RefitDays is not null)
        {
            CheckDays(episodes);
        }

        (long inside, decimal first) = (0, decimal.MaxValue);
        foreach (Moment moment in Days.SelectMany(MomentsOf))
        {
            (Moments, first) = (Moments + 1, Math.Min(first, moment.Clock));
            inside += model.Fit?.Window is { } window && moment.Clock >= window.From && moment.Clock < window.To ? 1 : 0;
        }

        First =
            Moments > 0
                ? first
                : throw new InputException(
                    $"There is no moment to predict at. The data covers {Window.Around(episodes)}; "
                        + $"give a {OptionName.PredictionFrom} and moments within that."
                );
        Tell(options.RefitDays is null ? inside : 0);
    }

    public PredictionShape Shape { get; }

    public long Moments { get; }

    /// <summary>The earliest moment on the clock.</summary>
    public decimal First { get; }

    /// <summary>The indexes of the episodes that are predicted.</summary>
    public IEnumerable<int> Days => Enumerable.Range(0, _records.Length).Skip(_options.RefitDays is null ? 0 : 1);

    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Each episode to predict, with its model and its baselines. A refit is made only when its day is asked for.</summary>
    public IEnumerable<(int Day, HawkesModel Model, EpisodeRecord Record, PlainPredictors? Baselines)> Run(Execution execution)
    {
        (HawkesModel? latest, PlainPredictors? plain) = (null, _options.RefitDays is null ? Train(Training()) : null);
        foreach (int day in Days)
        {
            if (_options.RefitDays is not int most)
            {
                yield return (day, _model, _records[day], plain);
                continue;
            }

            // The given model may have seen later days, so it gives its spec and no start. A market's fit takes none at all.
            EpisodeRecord[] before = _records[Math.Max(0, day - most)..day];
            var options = new FitOptions
            {
                Start = Shape.IsMarket ? null : latest,
                Data = _model.Data with { Encodings = [] },
                Seed = _options.Seed,
            };
            latest = Estimator.Run(ModelSpec.Of(_model), Array.ConvertAll(before, record => record.Input), options, execution).Model;
            if (!latest.Types.Order().SequenceEqual(_model.Types.Order()))
            {
                throw new InputException(
                    $"The days before {_records[day].Input.Name} have the types {Words.List(latest.Types)}, and the model has "
                        + $"{Words.List(_model.Types)}. Give {OptionName.Refit} more days, or a model of this data."
                );
            }

            Warnings.AddRange(latest.Fit!.Converged ? [] : [$"The fit for {_records[day].Input.Name} did not converge."]);
            latest = latest.Types.SequenceEqual(_model.Types)
                ? latest
                : latest.With(_model.Types.Select(type => latest.Intensities.First(each => each.Type == type)));
            yield return (
                day,
                latest,
                new EpisodeRecord(latest, _records[day].Input, Shape.HasMoves),
                Train([.. before.Select(each => (each, each.Series.Window))])
            );
        }
    }

    public IEnumerable<Moment> MomentsOf(int day) => _records[day].Moments(_options.Every, _options.Times, _from, _options.To);

    private static void CheckDays(IReadOnlyList<EventSeries> episodes)
    {
        if (episodes.Count < 2)
        {
            throw new InputException(
                $"{OptionName.Refit} fits to the days before each day, and the input has one. Give several, in order."
            );
        }

        foreach (
            (EventSeries earlier, EventSeries later) in episodes.Zip(episodes.Skip(1)).Where(pair => pair.First.Date >= pair.Second.Date)
        )
        {
            throw new InputException(
                $"{later.Name} is not of a later day than {earlier.Name}, so a refit would look ahead. Give one instrument's days, "
                    + "in order."
            );
        }
    }

    private int EventsIn(IEnumerable<EpisodeRecord> records, Window window) =>
        Episodes.Counts([.. records.Select(record => record.Series.With(window: window))], _model.Types).Sum();

    /// <summary>The fitting window of the model's own data, or else the input's rows before the first moment.</summary>
    private (EpisodeRecord, Window)[] Training()
    {
        EpisodeRecord[]? own =
            _options.Training?.Select(each => new EpisodeRecord(_model, each, Shape.HasMoves)).ToArray() ?? (_isOwnData ? _records : null);
        Window wanted = own is null
            ? new Window(decimal.MinValue, First)
            : _model.Fit?.Window ?? new Window(decimal.MinValue, decimal.MaxValue);
        (EpisodeRecord Record, Window Window)[] parts =
        [
            .. (own ?? [_records[0]])
                .Select(each =>
                    (each, new Window(Math.Max(wanted.From, each.Series.Window.From), Math.Min(wanted.To, each.Series.Window.To)))
                )
                .Where(part => part.Item2.From < part.Item2.To && EventsIn([part.each], part.Item2) >= 10),
        ];
        string mend = $"Give the data that the model was fitted to as {OptionName.Training}.";
        Notes.AddRange(
            parts.Length == 0 ? [$"There are no earlier rows for the baselines to learn from, so most are left out. {mend}"]
            : own is null
                ?
                [
                    $"The baselines learnt from the input's rows in {parts[0].Window}, "
                        + $"since it is not known to be the model's own data. {mend}",
                ]
            : []
        );
        return parts;
    }

    /// <summary>Given times are taken to fall like those of a fine grid, and not at events.</summary>
    private PlainPredictors? Train((EpisodeRecord, Window)[] parts) =>
        parts.Length == 0 ? null : new PlainPredictors(parts, _options.Times is null ? _options.Every : 0, Shape);

    private void Tell(long inside)
    {
        if (inside > 0)
        {
            Window window = _model.Fit!.Window;
            string where = $"{Words.Count(inside)} of the {Words.Count(Moments, "moment")} lie inside the fitting window, {window}";
            bool mayBeOwn = _isOwnData || _records.Any(record => record.Series.Window.To < window.To - ((window.To - window.From) / 20));
            (mayBeOwn ? Warnings : Notes).Add(
                _isOwnData
                    ? $"{where}. The model has seen their outcomes, so the scores flatter it. Give a later {OptionName.PredictionFrom}."
                    : $"{where}, by the clock. The input has another number of events there, so it is taken to be other data. "
                        + "If the model was fitted to any of it, the scores flatter the model."
            );
        }

        if (_options.Times?.Count(time => !(time < _from) && !(time >= _options.To)) * Days.Count() - Moments is > 0 and long missed)
        {
            Warnings.Add($"{Words.Count(missed)} of the given times lie before the input's first row or after its end, and have no row.");
        }

        if (_model.Data.Ties == Ties.Jitter)
        {
            Warnings.Add("The model spreads tied events over one step of the clock, so a moment may know of events up to that step ahead.");
        }

        if (_options.From is null && _from is { } from)
        {
            Notes.Add($"The predictions start at {TimeText.Exact(from)}, where the fitting window ends.");
        }
    }
}
