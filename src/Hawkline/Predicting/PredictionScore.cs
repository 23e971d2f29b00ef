using System.Runtime.InteropServices;

namespace Hawkline.Predicting;

/// <summary>A figure with its 95% interval, which allows for serial dependence. The ends are NaN where there is too little data.</summary>
/// <param name="Value">The figure.</param>
/// <param name="Low">The interval's lower end.</param>
/// <param name="High">Its upper end.</param>
[StructLayout(LayoutKind.Auto)]
public readonly record struct ScoreInterval(double Value, double Low, double High);

/// <summary>One measure of how well one predictor did.</summary>
/// <param name="Target"><c>up</c>, <c>nextType</c>, <c>events</c> for the count of all types, <c>count</c> or <c>midChange</c>.</param>
/// <param name="Predictor"><c>model</c>, or a baseline's name.</param>
/// <param name="Measure">
/// <c>logLoss</c>, <c>brier</c>, <c>auc</c>, <c>rmse</c>, <c>mae</c>, <c>bias</c>, <c>coverage50</c> or <c>coverage90</c>.
/// </param>
/// <param name="Moments">The moments that were scored.</param>
/// <param name="Score">The measure.</param>
public sealed record PredictionScore(string Target, string Predictor, string Measure, long Moments, ScoreInterval Score)
{
    /// <summary>In seconds, for a count or a change of the mid.</summary>
    public decimal? Horizon { get; init; }

    /// <summary>For a count, the type.</summary>
    public string? Type { get; init; }

    /// <summary>For a baseline, the model's score less its own.</summary>
    public ScoreInterval? Difference { get; init; }
}

/// <summary>The moments whose chance of a move up lay in one twentieth of the range.</summary>
/// <param name="Moments">Their number.</param>
/// <param name="Predicted">Their mean chance.</param>
/// <param name="Realised">The share of them at which the next move was up.</param>
public sealed record CalibrationBin(long Moments, double Predicted, ScoreInterval Realised);
