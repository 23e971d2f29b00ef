using Hawkline.Estimation.Alternating.Designs;
using Hawkline.Estimation.Alternating.Steps;
using Hawkline.Estimation.Likelihood;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Estimation.Alternating;

/// <summary>The data made ready for one spec, and the way from there to each type's estimates.</summary>
internal sealed class FactorProblem : IDisposable
{
    private const int MostTerms = 100;

    private readonly ModelSpec _spec;
    private readonly StepData _data;
    private readonly FitOptions _options;
    private readonly AlternatingOptions _choices;
    private readonly EventSeries[] _sample;

    /// <summary>The likelihood's fit of the same kernels without a factor, on the sample. Its search finds the time scales.</summary>
    private readonly HawkesModel? _plain;

    public FactorProblem(ModelSpec spec, StepData data, FitOptions options, AlternatingOptions choices, Execution execution)
    {
        data.RequireEvents();
        (_spec, _data, _options, _choices) = (spec, data, options, choices);
        _sample = EventSample.Of(data, execution.Cancellation);
        Targets = FindTargets();
        if (choices.ToMaximum && spec.Terms.Count > 0 && (options.Start is null || options.Search != Search.Local))
        {
            var plain = new ModelSpec("plain", "plain") { Terms = spec.Terms, Cross = spec.Cross };
            var search = new FitOptions { Search = options.Search, Errors = StandardErrors.None };
            _plain = ExponentialFit.Estimate(plain, _sample, search, execution, progress: null).Model;
        }

        Design = NewDesign(execution);
    }

    /// <summary>In the model's order of types.</summary>
    public Target[] Targets { get; }

    public FactorDesign Design { get; }

    /// <summary>The columns that can have no effect, since they are constant or fall in a single bin.</summary>
    public string[] Idle { get; private set; } = [];

    /// <summary>The number of free parameters of one type. The normalisation takes one away.</summary>
    public int Parameters => Design.Identified + Count(Targets[0].Slots);

    /// <summary>The parameters of all types that no data reaches: those of a type with no events, as a target and as a source.</summary>
    public int Unreached =>
        Targets.Sum(target => target.Events == 0 ? Parameters : Count(target.Slots.Where(slot => _data.Counts[slot.Source] == 0)));

    public TypeFit Fit(Target target, Execution execution, Action<double> report)
    {
        if (target.Events == 0)
        {
            return new TypeFit(Design.Flat, target.Unexcited() with { Baseline = 1e-6 / target.ObservedTime }, Converged: true);
        }

        var alternation = new Alternation(Design, target, _choices, execution);
        double share = _choices.Iterations == 0 ? 0 : (_choices.ToMaximum ? 0.5 : 1);
        TypeFit? alternated = share > 0 ? alternation.Run(FirstGuess(target, execution), done => report(share * done)) : null;
        if (!_choices.ToMaximum)
        {
            return alternated!;
        }

        HawkesModel[] models = [.. new[] { _plain, _options.Start }.Concat(_options.Nested.Take(2)).OfType<HawkesModel>()];
        HawkesTerm[] guesses =
            target.Slots.Length == 0 ? [target.Unexcited()] : Array.ConvertAll(models, model => target.StartFrom(model, _data.Types));
        TypeFit[] starts = [.. guesses.Select(alternation.FactorFor), .. alternated is null ? [] : new[] { alternated }];
        var climb = new LikelihoodClimb(Design, target, execution);
        TypeFit best = climb.Run(starts, _options.Search, done => report(share + ((1 - share) * done)));
        return best with
        {
            Iterations = alternated?.Iterations ?? [],
            Covariance = _options.Errors == StandardErrors.None ? null : climb.CovarianceAt(best, _options.Errors),
        };
    }

    public void Dispose() => Design.Dispose();

    private static int Count(IEnumerable<TermSlot> slots) => slots.Sum(slot => slot.Spec.Decay is null ? 2 : 1);

    private HawkesTerm FirstGuess(Target target, Execution execution)
    {
        if (_options.Start is { } start)
        {
            return target.StartFrom(start, _data.Types);
        }

        if (target.Slots.Length == 0 || Episodes.Counts(_sample, _data.Types)[target.Type] == 0)
        {
            return target.Unexcited();
        }

        using var steps = new StepData([], learnsEdges: false, long.MaxValue, execution.Cancellation);
        Array.ForEach(_sample, steps.Add);
        using var constant = new LinearDesign(steps, positive: false, execution);
        var search = new KernelStep(
            constant,
            target with
            {
                Events = steps.Counts[target.Type],
                ObservedTime = steps.ObservedTime,
            },
            execution
        );
        return search.Minimise(factor: null, search.Search()).Hawkes;
    }

    private Target[] FindTargets()
    {
        List<string> codes = [.. _data.Types];
        int[] types = [.. Episodes.Types(_data.Outlines).Select(name => codes.IndexOf(name))];
        if ((_spec.Cross ? types.Length : 1) * _spec.Terms.Count > MostTerms)
        {
            throw new InputException(
                $"The model {Words.Quote(_spec.ToString())} would have more than {Words.Count(MostTerms)} kernel terms for each type, "
                    + "which this factor cannot be fitted with. Use fewer types or terms, or cross=none."
            );
        }

        TermSlot[] SlotsOf(int type) =>
            [.. (_spec.Cross ? types : [type]).SelectMany(source => _spec.Terms.Select((term, at) => new TermSlot(source, -1, at, term)))];
        (var scales, double longest) = (new TimeScales(_sample), _data.Outlines.Max(episode => episode.To - episode.From));
        return Array.ConvertAll(types, type => new Target(type, SlotsOf(type), _data.Counts[type], scales)
        {
            ObservedTime = _data.ObservedTime,
            Slowest = -Math.Log(longest),
        });
    }

    private FactorDesign NewDesign(Execution execution)
    {
        if (_spec.Factor!.Kind != "bins")
        {
            var linear = new LinearDesign(_data, _spec.Factor.Kind == "positive", execution);
            Idle = [.. _data.Columns.Where((_, column) => linear.Held[column + 1])];
            return linear;
        }

        double[][] edges = _data.Edges();
        Idle = [.. _data.Columns.Where((_, column) => edges[column].Length == 0)];
        FactorDesign.CheckSize(1 + edges.Sum(each => each.Length + 1));
        var design = new OneHotDesign(_data, edges, Array.ConvertAll(_data.Columns, _choices.DirectionOf), execution);
        _data.Store.Dispose();
        return design;
    }
}
