namespace Hawkline;

// The options and commands that messages name. A message writes {OptionName.HalfWidth} or {OptionName.Method.With("mle")}.
// A message must not be kept in a static field, where it would keep the words of its first caller.
public sealed partial class OptionName
{
    internal static OptionName From => Of("from", "ReadOptions.From");

    internal static OptionName To => Of("to", "ReadOptions.To");

    internal static OptionName Events => Of("events", "DataSettings.Scheme", "string");

    internal static OptionName Hidden => Of("hidden", "DataSettings.Hidden");

    internal static OptionName Tick => Of("tick", "DataSettings.Tick");

    internal static OptionName Ties => Of("ties", "DataSettings.Ties", "Ties");

    internal static OptionName Symbol => Of("symbol", "ReadOptions.Symbol", "string");

    internal static OptionName Exchange => Of("exchange", "ReadOptions.Exchange", "string");

    internal static OptionName Map => Of("map", "ReadOptions.Map", "string");

    internal static OptionName TimeZone => Of("time-zone", "ReadOptions.TimeZone", "string");

    internal static OptionName TimeColumn => Of("time-column", "ReadOptions.TimeColumn", "string");

    internal static OptionName TypeColumn => Of("type-column", "ReadOptions.TypeColumn", "string");

    internal static OptionName TimeUnit => Of("time-unit", "ReadOptions.TimeUnit", "TimeUnit");

    internal static OptionName DateOrder => Of("date-order", "ReadOptions.DateOrder", "DateOrder");

    internal static OptionName DecimalMark => Of("decimal", "ReadOptions.DecimalMark", "DecimalMark");

    internal static OptionName Encoding => Of("encoding", "ReadOptions.Encoding", "string");

    internal static OptionName OtherInstruments => Of("with", "ReadOptions.With", "string");

    internal static OptionName Joint => Of("joint", "JointReader.Read");

    internal static OptionName Model => Of("model", "spec", "string");

    internal static OptionName Start => Of("start", "FitOptions.Start");

    internal static OptionName Method => Of("method", "FitOptions.Method", "FitMethod");

    internal static OptionName Bootstrap => Of("bootstrap", "FitOptions.Bootstrap");

    internal static OptionName Steps => Of("steps", "StochasticOptions.Steps");

    internal static OptionName Samples => Of("samples", "StochasticOptions.Samples");

    internal static OptionName Iterations => Of("iterations", "AlternatingOptions.Iterations");

    internal static OptionName MaxCoefficient => Of("max-coefficient", "AlternatingOptions.MaxCoefficient");

    internal static OptionName MaxSum => Of("max-sum", "AlternatingOptions.MaxSum");

    internal static OptionName Increasing => Of("increasing", "AlternatingOptions.Increasing");

    internal static OptionName Decreasing => Of("decreasing", "AlternatingOptions.Decreasing");

    internal static OptionName ToMaximum => Of("to-maximum", "AlternatingOptions.ToMaximum");

    internal static OptionName BranchingMethod => Of("method", "BranchingOptions.Method", "BranchingMethod");

    internal static OptionName HalfWidth => Of("half-width", "BranchingOptions.HalfWidth");

    internal static OptionName ShortestLag => Of("shortest-lag", "BranchingOptions.ShortestLag");

    internal static OptionName Decay => Of("decay", "BranchingOptions.Decay");

    internal static OptionName Slot => Of("slot", "BranchingAnalysisOptions.Slot");

    internal static OptionName BaselineBin => Of("bin", "BranchingAnalysisOptions.Bin");

    internal static OptionName TestFrom => Of("test-from", "SelectionOptions.TestFrom");

    internal static OptionName TestLast => Of("test-last", "SelectionOptions.TestLast");

    internal static OptionName Rival => Of("rival", "SelectionOptions.BenchmarkStates", "string");

    internal static OptionName ProfileBin => Of("bin", "DescriptionOptions.Bin");

    internal static OptionName Against => Of("against", "DescriptionOptions.Against", "string");

    internal static OptionName MomentBin => Of("bin", "AssessmentOptions.Bin");

    internal static OptionName SimulationTo => Of("to", "SimulationOptions.To");

    internal static OptionName Covariates => Of("covariates", "SimulationOptions.Covariates");

    internal static OptionName Marks => Of("marks", "SimulationOptions.Marks");

    internal static OptionName History => Of("history", "SimulationOptions.History");

    internal static OptionName Lobster => Of("lobster", "lobsterFolder");

    internal static OptionName Parents => Of("parents", "SimulationOptions.Parents");

    internal static OptionName MaxEvents => Of("max-events", "SimulationOptions.MaxEvents");

    internal static OptionName ForecastFrom => Of("from", "ForecastOptions.From");

    internal static OptionName Horizon => Of("horizon", "ForecastOptions.Horizon");

    internal static OptionName ImpactMarks => Of("marks", "PriceImpactOptions.Marks");

    internal static OptionName Up => Of("up", "PriceImpactOptions.Up");

    internal static OptionName Down => Of("down", "PriceImpactOptions.Down");

    internal static OptionName Threshold => Of("threshold", "DeclusterOptions.Threshold");

    internal static OptionName Labels => Of("labels", "DeclusterOptions.Labels", "string");

    internal static OptionName Positive => Of("positive", "DeclusterOptions.Positive", "string");

    internal static OptionName Plots => Of("plots", "plots");

    internal static OptionName Json => Of("json", "Summary.ToJson");

    internal static OptionName StudyFolder => Of("out", "folder");

    internal static OptionName Retry => Of("retry", "StudyOptions.Retry");

    internal static OptionName Measure => Of("measure", "StudyOptions.Measure");

    internal static OptionName Memory => Of("memory", "StudyOptions.Memory");

    internal static OptionName Partition => Of("partition", "StudyOptions.Partition");

    internal static OptionName Account => Of("account", "StudyOptions.Account");

    internal static OptionName Time => Of("time", "StudyOptions.Time");

    internal static OptionName LocalExecutor => Of("executor", "Study.Run", "").With("local");

    internal static OptionName SlurmExecutor => Of("executor", "Study.Submit", "").With("slurm");

    internal static OptionName Report => Of("report", "Summary.SaveReport");

    internal static OptionName EpisodeColumn => Of("episode-column", "ReadOptions.EpisodeColumn", "string");

    internal static OptionName Header => Of("columns", "ReadOptions.Header", "string");

    internal static string ListSymbolsCommand => CommandOr("events --list-symbols", "Instruments.List");

    internal static string ModelsCommand => CommandOr("models", "Summary.OfPresets");

    internal static string FitCommand => CommandOr("fit", "Estimator.Fit");

    internal static string SaveModelCommand => CommandOr("fit --out", "HawkesModel.Save");

    internal static string ScoreCommand => CommandOr("score", "Assessment.Of");

    internal static string ScoreJsonCommand => CommandOr("score --json", "Assessment.ByState");

    internal static string BranchingCommand => CommandOr("branching", "BranchingAnalysis.Of");

    internal static string ForecastCommand => CommandOr("forecast", "Forecast.Of");

    internal static string StudyStatusCommand => CommandOr("study status DIR", "Study.Status");

    internal static string StudyWaitCommand => CommandOr("study run --wait", "StudySubmission.Wait");

    internal static string JointTableCommand(string key) =>
        CommandOr($"events INPUT --{key} NAME=INPUT --out FILE", "EventTable.WriteWindows");
}
