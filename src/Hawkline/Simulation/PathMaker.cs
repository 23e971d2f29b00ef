using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Simulation;

/// <summary>One simulated path, made a batch of rows at a time.</summary>
internal sealed class PathMaker
{
    private readonly HawkesModel _model;
    private readonly SimulatedBook _book;
    private readonly RandomStream _random;
    private readonly Thinning _thinning;
    private readonly ExplosionGuard _guard;
    private readonly double[][][] _transitions;
    private readonly Func<double, decimal> _clock;
    private readonly decimal _origin;
    private readonly double _end;

    /// <summary>What turns the covariates' times into this path's.</summary>
    private readonly double _shift;

    private int _state;
    private int _nextRow;
    private bool _started;

    public PathMaker(HawkesModel model, SimulationOptions options, VectorWidth width)
    {
        decimal from = options.From ?? options.History?.Window.To ?? options.Covariates?.Window.From ?? 0;
        Window =
            from < options.To
                ? new Window(from, options.To)
                : throw new InputException(
                    $"The simulation would start at {TimeText.Exact(from)} and end at {TimeText.Exact(options.To)}. "
                        + "--to is a time on the clock, not a length: give one after the start."
                );
        _origin = options.Covariates?.Origin ?? EventSeries.OriginFor(from);
        (_model, _book, _random, _guard) = (
            model,
            new SimulatedBook(model, options.Covariates),
            new RandomStream(options.Seed),
            new ExplosionGuard(options.MaxEvents)
        );
        (_end, _shift, _clock) = (TimeText.ToDouble(options.To - _origin), TimeText.ToDouble(_book.Path.Origin - _origin), time =>
            _origin + TimeText.ToDecimal(time)
        );
        _thinning = Thinning.Create(model, _random, TimeText.ToDouble(from - _origin), width);
        _transitions = [.. model.Types.Select(type => model.States?.Transitions[type].Select(Normalised).ToArray() ?? [])];
        _nextRow = _book.Follows ? _book.Path.RowsUpTo(_book.Path.Offset(from)) : _book.Path.Rows;
        _state = options.History is { Rows: > 0 } history ? Remember(model.Prepare([history])[0]) : FirstState(options.Covariates);
        _book.Apply(_thinning, Row, _state);
    }

    public Window Window { get; }

    public bool IsDone => _thinning.Time >= _end;

    public double Fraction => (double)((_clock(_thinning.Time) - Window.From) / (Window.To - Window.From));

    /// <summary>The row of the covariates that holds now.</summary>
    private int Row => Math.Max(0, _nextRow - 1);

    /// <summary>The next rows. Where there are columns, the path opens with a row of no type that gives their first values.</summary>
    public EventSeries NextBatch(int mostRows, CancellationToken cancellation)
    {
        (List<double> times, List<short> types, List<short> states, List<int> rows) = ([], [], [], []);
        for (bool opening = !_started && _book.HasColumns; times.Count < mostRows && !IsDone; opening = false)
        {
            cancellation.ThrowIfCancellationRequested();
            int type = opening ? EventSeries.NoType : Step();
            if (!IsDone)
            {
                times.Add(_thinning.Time);
                types.Add((short)type);
                if (_book.HasColumns)
                {
                    states.Add((short)_state);
                    rows.Add(Row);
                }
            }
        }

        _started = true;
        return new EventSeries(
            "the simulated series",
            _origin,
            [.. times],
            [.. types],
            _model.Types,
            _book.Columns(times.Count, row => states[row], row => rows[row]),
            Window
        );
    }

    private static double[] Normalised(IReadOnlyList<double> row) => [.. row.Select(probability => probability / row.Sum())];

    /// <summary>Moves to the next event or change of the covariates, and returns the event's type.</summary>
    private int Step()
    {
        ReadOnlySpan<double> changes = _book.Path.Times;
        int type = _thinning.Next(_nextRow < changes.Length ? Math.Min(_end, changes[_nextRow] + _shift) : _end);
        if (type < 0)
        {
            while (_nextRow < changes.Length && changes[_nextRow] + _shift <= _thinning.Time)
            {
                _nextRow++;
            }
        }
        else
        {
            _guard.Count(_thinning, _clock);
            _state = _model.States is null ? 0 : _random.Choose(_transitions[type][_state]);
            _thinning.Excite(type, _state);
        }

        if (type < 0 || _book.ReadsState)
        {
            _book.Apply(_thinning, Row, _state);
        }

        return type;
    }

    /// <summary>Adds the kernels of the history's events, and returns the state that it leaves.</summary>
    private int Remember(EventSeries history)
    {
        short[]? states = _model.States is { } process ? Episodes.LabelCodes(history, process.Column, process.Names) : null;
        double start = history.Offset(Window.From);
        int end = history.Window.IncludesEnd && Window.From >= history.Window.To ? history.RowsUpTo(start) : history.RowsBefore(start);
        for (int row = 0; row < end; row++)
        {
            if (history.Codes[row] != EventSeries.NoType)
            {
                _thinning.Excite(history.Codes[row], states?[row] ?? 0, start - history.Times[row]);
            }
        }

        return states?[Math.Max(0, end - 1)] ?? 0;
    }

    /// <summary>The covariates' state if they have one, or else a draw from the chain that all types' transitions make together.</summary>
    private int FirstState(EventSeries? covariates)
    {
        if (_model.States is not { } process)
        {
            return 0;
        }

        EventSeries path = _book.Path;
        if (covariates is { Rows: > 0 } && path.HasColumn(process.Column))
        {
            return Episodes.LabelCodes(path, process.Column, process.Names)[Math.Max(0, path.RowsUpTo(path.Offset(Window.From)) - 1)];
        }

        // A state that the fit never saw keeps itself for ever, so the chain starts among those that another state leads to.
        int[] reached =
        [
            .. Enumerable
                .Range(0, process.Names.Count)
                .Where(after => _transitions.Any(matrix => matrix.Where((row, before) => before != after && row[after] > 0).Any())),
        ];
        int state = reached.Length > 0 ? reached[_random.Next(reached.Length)] : BusiestState(process);
        for (int step = 0; step < 1000; step++)
        {
            state = _random.Choose(_transitions[_random.Next(_transitions.Length)][state]);
        }

        return state;
    }

    private int BusiestState(StateProcess process) =>
        process
            .Names.Index()
            .MaxBy(state =>
                _model
                    .Intensities.SelectMany(intensity => intensity.Kernels)
                    .Where(term => term.State == state.Item)
                    .Sum(term => term.Weight)
            )
            .Index;
}
