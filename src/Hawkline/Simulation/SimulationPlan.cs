using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Simulation;

/// <summary>All that the paths of one simulation share. It does not change, so many threads can walk paths from it.</summary>
internal sealed class SimulationPlan
{
    /// <summary>Where an event's positive weights add up to more than this, the negative ones cancel nearly all their children.</summary>
    private const double MostCandidates = 50;

    private readonly Lazy<OffspringSampler> _offspring;
    private readonly Lazy<PendingOffspring> _pending;
    private readonly Lazy<LinearPredictor> _predictor;
    private readonly bool _hasFewCandidates;

    /// <summary>What turns the covariates' times into the paths'.</summary>
    private readonly double _shift;

    public SimulationPlan(HawkesModel model, SimulationOptions options)
    {
        if (options.Parents && model.Structure.Obstacle(Capability.BranchingSimulation) is { } obstacle)
        {
            throw new InputException($"The model's events have no parents: {obstacle}. Simulate it without {OptionName.Parents}.");
        }

        decimal from = options.From ?? options.History?.Window.To ?? options.Covariates?.Window.From ?? 0;
        Window =
            from < options.To
                ? new Window(from, options.To)
                : throw new InputException(
                    $"The simulation would start at {TimeText.Exact(from)} and end at {TimeText.Exact(options.To)}. "
                        + $"{OptionName.SimulationTo} is a time on the clock, not a length: give one after the start."
                );
        (Model, Options, Origin) = (model, options, options.Covariates?.Origin ?? EventSeries.OriginFor(from));
        (ClockOrigin, Start, End) = (TimeText.ToDouble(Origin), TimeText.ToDouble(from - Origin), TimeText.ToDouble(options.To - Origin));
        (Book, Past) = (new SimulatedBook(model, options.Covariates), new SimulatedPast(model, options.History, from));
        Marks = model.Structure.HasMarks ? new SimulatedMarks(model, Book, options, from) : null;
        Chain = model.States is { } process ? new StateChain(model, process) : null;
        _shift = TimeText.ToDouble(Book.Path.Origin - Origin);
        int known = Book.Path.RowsUpTo(Book.Path.Offset(from));
        History = model.History is null ? null : new SimulatedHistory(model, Book, Past, Start);
        FirstChange = Book.Follows || (SimulatedHistory.ReadsOtherRows(model) && options.Covariates is not null) ? known : Book.Path.Rows;
        FirstState = Past.LastState
            ?? (
                model.States is not { } states ? 0
                : options.Covariates is { Rows: > 0 } && Book.Path.HasColumn(states.Column)
                    ? Episodes.LabelCodes(Book.Path, states.Column, states.Names)[Math.Max(0, known - 1)]
                : null
            );
        _offspring = new(() => new OffspringSampler(model, [.. model.Types.Select((_, type) => BoundOf(type))], End));
        _pending = new(() => new PendingOffspring(Past, Offspring, Start));
        _predictor = new(() => new LinearPredictor(this));
        _hasFewCandidates = model
            .Intensities.SelectMany(intensity => intensity.Kernels)
            .GroupBy(term => (term.Source, term.State))
            .All(terms => terms.Sum(term => Math.Max(0, term.Weight)) <= MostCandidates);
    }

    public HawkesModel Model { get; }

    public SimulationOptions Options { get; }

    public Window Window { get; }

    /// <summary>The time on the clock from which the paths' times count.</summary>
    public decimal Origin { get; }

    public double ClockOrigin { get; }

    public double Start { get; }

    public double End { get; }

    public SimulatedBook Book { get; }

    public SimulatedPast Past { get; }

    public SimulatedMarks? Marks { get; }

    public StateChain? Chain { get; }

    /// <summary>Null unless the model has a history factor.</summary>
    public SimulatedHistory? History { get; }

    /// <summary>The history's last state, or else the covariates' at the start. Null if it must be drawn.</summary>
    public int? FirstState { get; }

    /// <summary>The first row of the covariates that comes after the start.</summary>
    public int FirstChange { get; }

    public OffspringSampler Offspring => _offspring.Value;

    public PendingOffspring Pending => _pending.Value;

    /// <summary>The linear predictor at the start. Each path moves a copy.</summary>
    public LinearPredictor Predictor => _predictor.Value;

    /// <summary>Roughly how many events of a linear model take as long to draw as one of this model's.</summary>
    public int Cost => Model.Structure is { HasHistory: true } or { HasLink: true, ExponentialKernels: false } ? 10 : 1;

    /// <summary>What makes the paths unlike the model's data.</summary>
    public IEnumerable<string> Warnings =>
        [
            .. TransitionCheck.Warnings(Model, Options.History ?? Options.Covariates),
            .. Sentences.Given([SimulatedHistory.Caveat(Model, "these paths")]),
        ];

    /// <summary>A source of one path's events that suits the model, and that starts without a pass over the history.</summary>
    public EventSource NewSource(RandomStream random) =>
        Model.Structure switch
        {
            { HasHistory: false, HasLink: false } => new BranchingSource(this, random),
            { HasHistory: false } when _hasFewCandidates => new ThinnedBranching(this, random),
            _ => new SpanThinning(this, random),
        };

    public decimal Clock(double time) => Origin + TimeText.ToDecimal(time);

    /// <summary>When a row of the covariates starts to hold. Infinite past the last.</summary>
    public double ChangeAt(int row) => row < Book.Path.Rows ? Book.Path.Times[row] + _shift : double.PositiveInfinity;

    private FactorBound BoundOf(int type)
    {
        int first = Math.Max(0, FirstChange - 1),
            rows = Math.Max(1, Book.Path.RowsUpTo(End - _shift) - first);
        return Model.Intensities[type].Factor is null
            ? FactorBound.One(End)
            : new FactorBound(rows, row => ChangeAt(first + row), row => Book.HighestFactor(type, first + row), End);
    }
}
