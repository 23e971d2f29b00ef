using Hawkline.Estimation.Branching;
using Hawkline.Estimation.Branching.Analysis;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;
using Hawkline.Text;

namespace Hawkline.Reports.Branching;

/// <summary>The report of <c>hawkline branching</c>.</summary>
internal static class BranchingReport
{
    /// <param name="analysis">What was found.</param>
    /// <param name="facts">The facts of the data and the method.</param>
    /// <param name="clock">Whether times are times of day.</param>
    /// <param name="time">The axis for them.</param>
    public static Report Of(BranchingAnalysis analysis, IEnumerable<(string, string)> facts, bool clock, Axis time)
    {
        BranchingResult result = analysis.Result;
        var report = new Report("What triggers what");
        report.AddFacts(facts);
        report.Warn(analysis.Warnings);
        AddFindings(report, analysis);

        report.Section("Direct triggering");
        report.Add(MatrixFigures.Branching(result));
        report.Add(MatrixFigures.Across(result, "branching-across", "G", result.Branching));
        report.Tables(BranchingTables.Strongest(analysis, 20));

        report.Section("Descendants and ancestors");
        report.Add(MatrixFigures.Descendants(result));
        report.Add(MatrixFigures.Across(result, "descendants-across", "Ψ", result.Descendants));
        report.Tables(BranchingTables.Types(result));
        report.Tables(BranchingTables.Ancestors(analysis));

        if (result.Method != BranchingMethod.Adm4)
        {
            report.Section(result.Kernels is null ? "The half-width" : "Kernels");
            report.Add(LagFigures.ByHalfWidth(analysis));
            report.Tables(BranchingTables.HalfWidths(analysis));
            report.Add(LagFigures.Kernels(analysis));
            report.Add(LagFigures.KernelIntegrals(result));
            report.Add(LagFigures.Reach(result));
        }

        report.Section("Through the window");
        report.Add(MatrixFigures.Slots(analysis, clock));
        report.Tables(BranchingTables.Slots(analysis, clock));
        report.Add(IntradayFigure.Of(analysis, time));
        return report;
    }

    private static void AddFindings(Report report, BranchingAnalysis analysis)
    {
        BranchingResult result = analysis.Result;
        string radius = BranchingTables.Entry(result.SpectralRadius),
            triggered = Words.Percent(1 - result.Offspring.ExogenousShare([.. Enumerable.Range(0, result.Types.Count)]));
        report.Finding(
            result.SpectralRadius < 1
                ? $"Other events trigger {triggered} of the events, and the spectral radius is {radius}."
                : $"The spectral radius is {radius}, so the matrix describes no stationary process."
        );
        (int target, int source) = analysis.Strongest(1)[0];
        string error = result.StandardErrors is { } errors
            ? $", with a standard error of {BranchingTables.Entry(errors[target][source])}"
            : "";
        report.Finding(
            $"The strongest link is {result.Types[source]} → {result.Types[target]}: "
                + $"{BranchingTables.Entry(result.Branching[target][source])} events for each{error}."
        );
    }
}
