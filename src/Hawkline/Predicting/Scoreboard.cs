namespace Hawkline.Predicting;

/// <summary>Scores predictions and baselines as they stream past, in memory that does not grow.</summary>
internal sealed class Scoreboard(PredictionShape shape, long moments)
{
    public const string Model = "model",
        Up = "up",
        NextType = "nextType",
        Events = "events",
        Count = "count",
        MidChange = "midChange";

    private const int CalibrationBins = 20;

    /// <summary>The recent rate is that of so many horizons before a moment.</summary>
    private const int RecentHorizons = 10;

    /// <summary>A chance is taken to be at least this, so that one impossible outcome leaves the log loss finite.</summary>
    private const double LeastChance = 1e-12;

    private readonly OrderedDictionary<(string Target, int Horizon, int Type, string Predictor), Measures> _measures = [];
    private readonly (BlockMean Predicted, BlockMean Realised)[] _calibration =
    [
        .. Enumerable.Range(0, CalibrationBins).Select(_ => (new BlockMean(), new BlockMean())),
    ];
    private readonly Dictionary<string, int> _types = shape.Types.Index().ToDictionary(type => type.Item, type => type.Index);
    private (EpisodeRecord? Record, int Move) _lastMove;
    private long _seen;
    private int _block;

    /// <summary>The different moves that were the next one at some scored moment.</summary>
    public long Moves { get; private set; }

    /// <summary>The moments whose next type or move the model gave no chance.</summary>
    public long Impossible { get; private set; }

    public IEnumerable<CalibrationBin> Calibration =>
        _calibration
            .Where(bin => bin.Predicted.Counts.Sum() > 0)
            .Select(bin => new CalibrationBin(
                bin.Predicted.Counts.Sum(),
                bin.Predicted.Values()[^1],
                bin.Realised.Interval(bin.Realised.Values())
            ));

    public void Add(Prediction prediction, EpisodeRecord record, PlainPredictors? plain, PlainPredictors.Inputs? inputs)
    {
        (_block, double time) = ((int)(_seen++ * BlockStatistic.Blocks / moments), prediction.Place.Offset);
        if (prediction.IsEmpty)
        {
            return;
        }

        if (prediction is { UpProbability.Value: >= 0 and double chance, RealisedUp: bool up })
        {
            (EpisodeRecord, int) move = (record, EpisodeRecord.CountUpTo(record.MoveTimes, time));
            (Moves, _lastMove) = (Moves + (move == _lastMove ? 0 : 1), move);
            AddMove(Model, chance, up);
            (BlockMean predicted, BlockMean realised) = _calibration[Math.Min(CalibrationBins - 1, (int)(chance * CalibrationBins))];
            predicted.Add(_block, chance);
            realised.Add(_block, up ? 1 : 0);
            ReadOnlySpan<double> values = inputs is null ? [] : inputs.At(time);
            for (int baseline = 0; baseline < plain?.MoveNames.Length; baseline++)
            {
                AddMove(plain.MoveNames[baseline], plain.UpProbability(baseline, values), up);
            }
        }

        if (prediction.RealisedNext is { } next && _types.Count > 1)
        {
            AddLoss(NextType, Model, prediction.NextType[_types[next]]);
            if (plain is not null)
            {
                AddLoss(NextType, PlainPredictors.BaseRate, plain.Shares[_types[next]]);
            }
        }

        for (int horizon = 0; horizon < shape.Lengths.Length; horizon++)
        {
            if (prediction.Horizons[horizon] is { RealisedCounts: not null, Expected: [{ Value: >= 0 }, ..] } ahead)
            {
                AddHorizon(horizon, ahead, record, time, plain);
            }
        }
    }

    public IEnumerable<PredictionScore> Scores()
    {
        foreach (((string target, int horizon, int type, string predictor), Measures measures) in _measures)
        {
            foreach ((string name, BlockStatistic statistic) in measures.All)
            {
                BlockStatistic own = _measures[(target, horizon, type, Model)].All.First(each => each.Name == name).Statistic;
                double[] values = statistic.Values();
                yield return new PredictionScore(target, predictor, name, statistic.Counts.Sum(), statistic.Interval(values))
                {
                    Horizon = horizon < 0 ? null : shape.Horizons[horizon],
                    Type = type < 0 ? null : shape.Types[type],
                    Difference =
                        own == statistic || !own.Counts.SequenceEqual(statistic.Counts)
                            ? null
                            : statistic.Interval([.. own.Values().Zip(values, (model, baseline) => model - baseline)]),
                };
            }
        }
    }

    private void AddHorizon(int horizon, HorizonPrediction ahead, EpisodeRecord record, double time, PlainPredictors? plain)
    {
        (double length, double expected, double realised, double usual, double recent) = (shape.Lengths[horizon], 0, 0, 0, 0);
        for (int type = 0; type < _types.Count; type++)
        {
            (double mean, int count, double plainMean) = (
                ahead.Expected[type].Value,
                ahead.RealisedCounts![type],
                plain?.Counts[horizon][type] ?? double.NaN
            );
            Of(Count, horizon, type, Model).AddError(_block, mean - count);
            Of(Count, horizon, type, PlainPredictors.BaseRate).AddError(_block, plainMean - count);
            (expected, realised, usual) = (expected + mean, realised + count, usual + plainMean);
            recent += (double)record.Count(type, time - (RecentHorizons * length), time) / RecentHorizons;
        }

        Of(Events, horizon, -1, Model).AddError(_block, expected - realised).AddCoverage(_block, ahead.EventQuantiles, realised);
        Of(Events, horizon, -1, PlainPredictors.BaseRate).AddError(_block, usual - realised);
        Of(Events, horizon, -1, PlainPredictors.RecentRate).AddError(_block, recent - realised);
        if (ahead is { MidChange.Value: double change, RealisedMidChange: double real })
        {
            Of(MidChange, horizon, -1, Model).AddError(_block, change - real).AddCoverage(_block, ahead.MidQuantiles, real);
            Of(MidChange, horizon, -1, PlainPredictors.NoChange).AddError(_block, -real);
        }
    }

    private void AddMove(string predictor, double chance, bool up)
    {
        Measures measures = AddLoss(Up, predictor, up ? chance : 1 - chance);
        measures.Brier.Add(_block, Math.Pow(chance - (up ? 1 : 0), 2));
        (measures.Auc ??= new BlockAuc()).Add(_block, chance, up);
    }

    private Measures AddLoss(string target, string predictor, double chance)
    {
        Measures measures = Of(target, -1, -1, predictor);
        measures.LogLoss.Add(_block, -Math.Log(Math.Max(LeastChance, chance)));
        Impossible += predictor == Model && chance < LeastChance ? 1 : 0;
        return measures;
    }

    private Measures Of(string target, int horizon, int type, string predictor) =>
        _measures.TryGetValue((target, horizon, type, predictor), out Measures? known)
            ? known
            : _measures[(target, horizon, type, predictor)] = new();

    /// <summary>Those of one predictor of one target. Any that has no moments does not apply to it.</summary>
    private sealed class Measures
    {
        private readonly BlockMean _squares = new(root: true),
            _sizes = new(),
            _errors = new(),
            _inner = new(),
            _outer = new();

        public BlockMean LogLoss { get; } = new();

        public BlockMean Brier { get; } = new();

        public BlockAuc? Auc { get; set; }

        public IEnumerable<(string Name, BlockStatistic Statistic)> All =>
            new (string Name, BlockStatistic Statistic)[]
            {
                ("logLoss", LogLoss),
                ("brier", Brier),
                ("auc", Auc ?? (BlockStatistic)new BlockMean()),
                ("rmse", _squares),
                ("mae", _sizes),
                ("bias", _errors),
                ("coverage50", _inner),
                ("coverage90", _outer),
            }.Where(each => each.Statistic.Counts.Sum() > 0);

        /// <summary>An error of NaN is that of a baseline that has no training data.</summary>
        public Measures AddError(int block, double error)
        {
            if (!double.IsNaN(error))
            {
                _squares.Add(block, error * error);
                _sizes.Add(block, Math.Abs(error));
                _errors.Add(block, error);
            }

            return this;
        }

        public void AddCoverage(int block, IReadOnlyList<double>? quantiles, double value)
        {
            if (quantiles is not null)
            {
                _inner.Add(block, value >= quantiles[1] && value <= quantiles[3] ? 1 : 0);
                _outer.Add(block, value >= quantiles[0] && value <= quantiles[4] ? 1 : 0);
            }
        }
    }
}
