namespace Hawkline.Summaries;

/// <summary>How one model has done over the days of a study. It keeps a few numbers a day, so it stays small.</summary>
internal sealed class ModelTally(string name)
{
    private readonly Sample[] _samples = [new(), new(), new()];

    public string Name => name;

    /// <summary>The days on which it was fitted.</summary>
    public int Days => AicBehind.Count;

    public int NotConverged { get; private set; }

    /// <summary>By instrument, the days on which it had the lowest AIC.</summary>
    public Dictionary<string, int> Picks { get; } = [];

    public int Picked => Picks.Values.Sum();

    /// <summary>For each day, how far its AIC is above the lowest.</summary>
    public List<double> AicBehind { get; } = [];

    public Sample this[ScoredOn sample] => _samples[(int)sample];

    /// <summary>Enters the fits of one day. Of those with equal AIC, the first is picked.</summary>
    public static void AddDay(string instrument, IReadOnlyList<(ModelTally Model, double Aic, bool Converged)> fits)
    {
        (ModelTally? best, double lowest, _) = fits.Where(fit => double.IsFinite(fit.Aic)).DefaultIfEmpty().MinBy(fit => fit.Aic);
        best?.Picks[instrument] = best.Picks.GetValueOrDefault(instrument) + 1;
        foreach ((ModelTally model, double aic, bool converged) in fits)
        {
            model.AicBehind.Add(double.IsFinite(aic) ? aic - lowest : double.PositiveInfinity);
            model.NotConverged += converged ? 0 : 1;
        }
    }

    /// <summary>The models, from the one that AIC picks most often, and then by how far behind they usually are.</summary>
    public static ModelTally[] Ranked(IEnumerable<ModelTally> models) =>
        [.. models.Where(model => model.Days > 0).OrderByDescending(model => model.Picked).ThenBy(model => Daily.Median(model.AicBehind))];

    /// <summary>The scores on one kind of data.</summary>
    internal sealed class Sample
    {
        private int _passed;

        /// <summary>The days that had events to test.</summary>
        public int Days { get; private set; }

        /// <summary>NaN without days.</summary>
        public double KsPassRate => (double)_passed / Days;

        /// <summary>For each day, the accuracy of the model's forecasts of the next type, less that of the "last" rule.</summary>
        public List<double> OverLast { get; } = [];

        /// <summary>The same for the imbalance rule.</summary>
        public List<double> ImbalanceOverLast { get; } = [];

        /// <summary>
        /// For each day, the accuracy of the forecasts, and that given each event's time. A stored score may lack the first.
        /// </summary>
        public List<(double? Forecast, double GivenTime)> Accuracies { get; } = [];

        /// <summary>By type, the residuals of all days.</summary>
        public OrderedDictionary<string, ResidualHistogram> Residuals { get; } = [];

        public void Add(ScoreDigest? score)
        {
            if (score?.PassesKs() is not { } passed)
            {
                return;
            }

            (Days, _passed) = (Days + 1, _passed + (passed ? 1 : 0));
            if (score is { Accuracy: { } givenTime, Types.Length: > 1 })
            {
                Accuracies.Add((score.ForecastAccuracy, givenTime));
                OverLast.AddRange(score.ForecastAccuracy - score.LastAccuracy is { } gain ? [gain] : []);
                ImbalanceOverLast.AddRange(score.ImbalanceForecastAccuracy - score.LastAccuracy is { } plain ? [plain] : []);
            }

            foreach (ScoreDigest.OfType type in score.Types)
            {
                Residuals[type.Type] = Residuals.GetValueOrDefault(type.Type, ResidualHistogram.Empty).Plus(type.Residuals);
            }
        }
    }
}
