using Hawkline.Papers.Achab;
using Hawkline.Papers.Checks;
using Hawkline.Papers.Labyad;
using Hawkline.Papers.Morariu;
using Hawkline.Papers.Mucciante;
using Hawkline.Papers.Running;
using Hawkline.Papers.Sfendourakis;
using Hawkline.Papers.Writing;
using Hawkline.Text;

namespace Hawkline.Papers;

/// <summary>One table or figure of a paper. Its body measures in the lab, and writes on the sheet.</summary>
internal sealed record Study(string Name, string Title, Action<Lab, Sheet> Body)
{
    public static IReadOnlyList<Study> All { get; } =
    [
        new("sfendourakis/table-1", "Sfendourakis and Muni Toke, table 1", EstimatorTable.Run),
        new("sfendourakis/figure-1", "Sfendourakis and Muni Toke, figure 1", ThirtyParameters.Run),
        new("sfendourakis/figure-2", "Sfendourakis and Muni Toke, figure 2", TermChoice.OnExponentials),
        new("sfendourakis/figure-3", "Sfendourakis and Muni Toke, figure 3", TermChoice.OnPowerLaws),
        new("morariu/figure-12", "Morariu-Patrichi and Pakkanen, figure 12", WorstErrors.Run),
        new("morariu/figure-13", "Morariu-Patrichi and Pakkanen, figure 13", NormBands.Run),
        new("labyad/recovery", "Labyad, section 5.1", Recovery.Run),
        new("labyad/solvers", "Labyad, figures 5.1 to 5.4", Solvers.Run),
        new("labyad/figure-5.15", "Labyad, figure 5.15", Rivals.Run),
        new("labyad/table-5.1", "Labyad, table 5.1", MalariaTable.Run),
        new("mucciante/tables", "Mucciante and Sancetta, tables 1 and 2", AlternatingStudy.Run),
        new("achab/figure-2", "Achab et al., figure 2", BlockMatrices.Run),
        new("checks/coverage", "Coverage of intervals", Coverage.Run),
        new("checks/test-size", "Size of the out-of-sample test", TestSize.Run),
        new("checks/cumulants", "Cumulants and their match", CumulantChecks.Run),
        new("checks/half-width", "NPHC's half-width on bounded kernels", BoundedCycles.Run),
        new("checks/em-time", "Time of EM", EmTime.Run),
    ];

    /// <summary>The studies of these names or papers, or all if there are none.</summary>
    public static Study[] Named(string[] names) =>
        Array.Find(names, name => !All.Any(study => study.IsIn(name))) is { } unknown
            ? throw new InputException(
                $"There is no study {Words.Quote(unknown)}. Give one of {Words.List(All.Select(study => study.Name))}, "
                    + "or the part before its slash."
            )
            : [.. All.Where(study => names.Length == 0 || names.Any(study.IsIn))];

    /// <summary>Prints the studies as they end, and then saves the page.</summary>
    public static Sheet Run(IEnumerable<Study> studies, Settings settings, TextWriter output, TextWriter log)
    {
        settings.Check();
        var sheet = new Sheet(output);
        if (settings.Scale < 1)
        {
            sheet.Warn($"The paths have {Words.Percent(settings.Scale)} of their length, so the verdicts mean nothing.");
        }

        foreach (Study study in studies)
        {
            sheet.Begin(study.Title);
            study.Body(new Lab(study.Name, settings, log), sheet);
        }

        log.WriteLine($"Wrote {sheet.Save(settings.Folder)}.");
        return sheet;
    }

    private bool IsIn(string name) => Name == name || Name.StartsWith(name + "/", StringComparison.Ordinal);
}
