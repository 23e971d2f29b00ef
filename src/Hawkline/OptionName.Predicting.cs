namespace Hawkline;

public sealed partial class OptionName
{
    internal static OptionName PredictionFrom => Of("from", "PredictionOptions.From");

    internal static OptionName PredictionHorizon => Of("horizon", "PredictionOptions.Horizons");

    internal static OptionName Every => Of("every", "PredictionOptions.Every");

    internal static OptionName Training => Of("train", "PredictionOptions.Training");

    internal static OptionName Refit => Of("refit", "PredictionOptions.RefitDays");
}
