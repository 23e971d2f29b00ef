using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Impacts;
using Hawkline.Models.Specs;

namespace Hawkline.Estimation;

/// <summary>
/// Counts the parameters of a spec that no data reaches, so that AIC and BIC can leave them out. A type, state, label, mark or step that
/// the window never has then costs nothing. A weight that the data could have raised, and left at zero, still counts.
/// </summary>
internal sealed class UnreachedParameters
{
    private readonly ModelSpec _spec;
    private readonly EventSeries[] _episodes;

    /// <summary>By source, then state: whether an event in a window, before its very end, can excite others.</summary>
    private readonly bool[][] _excites;

    private UnreachedParameters(ModelSpec spec, HawkesModel model, IReadOnlyList<EventSeries> episodes)
    {
        (_spec, _episodes) = (spec, [.. episodes]);
        _excites = [.. model.Types.Select(_ => new bool[model.States?.Names.Count ?? 1])];
        int unseen = _excites.Length * _excites[0].Length;
        foreach (EventSeries episode in episodes)
        {
            short[]? states = model.States is { } process ? Episodes.LabelCodes(episode, process.Column, process.Names) : null;
            ReadOnlySpan<short> types = episode.Codes;
            for (int row = episode.FirstRow, end = episode.RowsBefore(episode.To); row < end && unseen > 0; row++)
            {
                if (types[row] != EventSeries.NoType && !_excites[types[row]][states?[row] ?? 0])
                {
                    (_excites[types[row]][states?[row] ?? 0], unseen) = (true, unseen - 1);
                }
            }
        }
    }

    /// <param name="spec">The spec that was fitted.</param>
    /// <param name="model">The fitted model.</param>
    /// <param name="episodes">Its data, from <see cref="HawkesModel.Prepare"/>.</param>
    public static int Count(ModelSpec spec, HawkesModel model, IReadOnlyList<EventSeries> episodes)
    {
        var data = new UnreachedParameters(spec, model, episodes);
        (int[] events, TypeIntensity first) = (Episodes.Counts(episodes, model.Types), model.Intensities[0]);
        List<string> types = [.. model.Types];

        // All types have a baseline and a factor of one form, and the impacts of a source have one form for all its targets.
        (int ofBaselineAndFactor, Dictionary<int, int> ofImpacts) = (data.Of(first.Baseline) + data.Of(first.Factor), []);
        (int count, bool anyKernel) = (0, false);
        foreach ((int target, TypeIntensity intensity) in model.Intensities.Index())
        {
            bool[] kernels = [.. spec.Cross ? data._excites.SelectMany(states => states) : data._excites[target]];
            int reached = events[target] > 0 ? kernels.Count(excites => excites) : 0;
            anyKernel |= reached > 0;
            count += ((kernels.Length - reached) * spec.Terms.Sum(Own)) + (reached > 0 ? 0 : Shared(spec, DecaySharing.PerTarget));
            count += events[target] > 0 ? ofBaselineAndFactor : data.Free(intensity.Baseline) + data.Free(intensity.Factor);
            foreach (Impact impact in intensity.Impacts)
            {
                int source = types.IndexOf(impact.Source);
                count +=
                    events[target] == 0 || !data._excites[source].Contains(value: true) ? data.Free(impact)
                    : ofImpacts.TryGetValue(source, out int known) ? known
                    : ofImpacts[source] = data.Of(impact, source);
            }
        }

        return count + (anyKernel ? 0 : Shared(spec, DecaySharing.All));
    }

    /// <summary>The free parameters of a term that it shares with no other kernel.</summary>
    private static int Own(TermSpec term) =>
        (term.Weight is null ? 1 : 0)
        + (term.Delay is null ? 1 : 0)
        + (term.Sharing == DecaySharing.None ? term.Held.Count(value => value is null) : 0);

    private static int Shared(ModelSpec spec, DecaySharing sharing) =>
        spec.Terms.Count(term => term.Sharing == sharing && term.Decay is null);

    private static bool IsConstant(IEnumerable<double> values) => !values.Distinct().Skip(1).Any();

    /// <summary>All the free parameters of a part. One value may only set a scale, which a held weight would free it from.</summary>
    private int Free(ModelPart? part) =>
        (part?.ParameterNames.Count ?? 0)
        - (part is TableFactor or LinearFactor or BinsFactor or CategoricalImpact && !_spec.FixesScale ? 1 : 0)
        - part switch
        {
            BinsFactor bins => bins.ByColumn.Count,
            LinearFactor when _spec.Factor!.Kind == "positive" => 1,
            CosineBaseline when _spec.Baseline.Duration is not null => 1,
            _ => 0,
        };

    /// <summary>The labels that never hold, the steps with no observed time, and the columns that cannot change a factor.</summary>
    private int Of(ModelPart? part) =>
        part switch
        {
            StateBaseline or TableFactor => Census(part.Columns.First()).Times.Count(time => time == 0),
            StepsBaseline steps => Enumerable.Range(0, steps.Rates.Count).Count(step => !IsObserved(steps, step)),
            LinearFactor when _spec.Factor!.Kind == "positive" => part.Columns.Count(column => InForce(column).All(value => value == 0)),
            ExpFactor or LinearFactor => part.Columns.Count(column => IsConstant(InForce(column))),
            _ => 0,
        };

    /// <summary>The marks that a source never has. Where none of a perceptron's marks varies, its bias is only a scale.</summary>
    private int Of(Impact impact, int source)
    {
        if (impact is CategoricalImpact)
        {
            IEnumerable<string> labels = Marks(source, impact.Columns.First()).Select(mark => mark.Column.TextAt(mark.Row));
            return impact.ParameterNames.Count - labels.Distinct().Take(impact.ParameterNames.Count).Count();
        }

        int constant = impact.Columns.Count(name => IsConstant(Marks(source, name).Select(mark => mark.Column.NumberAt(mark.Row))));
        return constant + (constant == impact.Columns.Count() && !_spec.FixesScale ? 1 : 0);
    }

    private LabelCensus Census(string column) => new(_episodes, column, _excites.Length);

    private bool IsObserved(StepsBaseline steps, int step)
    {
        double from = step > 0 ? steps.Edges[step - 1] : double.NegativeInfinity,
            to = step < steps.Edges.Count ? steps.Edges[step] : double.PositiveInfinity;
        return _episodes.Any(episode =>
            episode.Intervals.Any(interval =>
                Math.Min(to, (double)episode.Origin + interval.To) > Math.Max(from, (double)episode.Origin + interval.From)
            )
        );
    }

    private IEnumerable<double> InForce(string name) =>
        from episode in _episodes
        let column = episode.GetColumn(name)
        from interval in episode.Intervals
        let rows = interval.RowsInForce()
        from row in Enumerable.Range(rows.First, rows.End - rows.First)
        where interval.Duration(episode.Times, row) > 0
        select column.NumberAt(row);

    private IEnumerable<(Column Column, int Row)> Marks(int source, string name)
    {
        foreach (EventSeries episode in _episodes)
        {
            Column column = episode.GetColumn(name);
            for (int row = episode.FirstRow, end = episode.RowsBefore(episode.To); row < end; row++)
            {
                if (episode.Codes[row] == source)
                {
                    yield return (column, row);
                }
            }
        }
    }
}
