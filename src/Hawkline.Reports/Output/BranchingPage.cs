using Hawkline.Estimation.Branching;
using Hawkline.Estimation.Branching.Analysis;
using Hawkline.Reports.Branching;

namespace Hawkline.Reports.Output;

/// <summary>The summary that <c>hawkline branching</c> prints.</summary>
internal static class BranchingPage
{
    /// <summary>A wider matrix does not fit a terminal, and its strongest entries are listed instead.</summary>
    private const int MostColumns = 16;

    public static Page Of(BranchingAnalysis analysis, (string, string)[] facts, bool clock)
    {
        BranchingResult result = analysis.Result;
        var page = new Page(facts);
        if (result.Types.Count <= MostColumns)
        {
            Matrix("Branching matrix G: events of the row's type that one event of the column's type triggers directly", result.Branching);
            Matrix("Standard errors", result.StandardErrors ?? []);
            Matrix("Descendants: the same, directly or not", result.Descendants);
        }
        else
        {
            page.Tables(BranchingTables.Strongest(analysis, 30));
            page.Line($"{OptionName.Json} and {OptionName.Report} give the whole matrix.");
        }

        return page.Tables(BranchingTables.Derived(analysis, clock));

        void Matrix(string title, IReadOnlyList<IReadOnlyList<double>> rows) =>
            page.Table(
                title,
                ["", .. result.Types.Select(type => type + ">")],
                rows.Select((row, target) => row.Select(entry => BranchingTables.Entry(entry)).Prepend(result.Types[target]).ToArray())
            );
    }
}
