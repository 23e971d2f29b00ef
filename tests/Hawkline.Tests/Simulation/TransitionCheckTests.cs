using System.Text.Json.Nodes;
using Hawkline.Data;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Simulation;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Simulation;

public sealed class TransitionCheckTests
{
    private const string Spec = "kernel=exp kernel-state=state baseline=state(state)";

    [Fact]
    public void AChangeThatAnEventOfTheSameTimeCarriesIsNotMissed()
    {
        EventSeries rows = EventSeries.Create(
            [0, 1, 2, 2, 3, 3, 4, 5],
            ["a", "a", "", "a", "a", "", "", "a"],
            [Column.OfLabels("state", ["x", "y", "x", "x", "x", "y", "x", "x"])]
        );

        MissedTransitions missed = Make.Fit(Spec, rows).Fit.MissedTransitions;

        Assert.Equal((4, 2), (missed.Changes, missed.Missed));
    }

    [Fact]
    public void AStateThatOnlyEventsMoveGivesNoWarning()
    {
        HawkesModel model = Make.Fit(Spec, Spells(untyped: false));

        Assert.Null(model.Fit.MissedTransitions);
        Assert.Empty(TransitionCheck.Warnings(model, Spells(untyped: false)));
    }

    [Fact]
    public void TheFitMeasuresWhatASimulationLosesAndEveryUseRepeatsIt()
    {
        using var files = new Scratch();
        (string table, string saved) = (files["rows.csv"], files["model.json"]);
        EventTable.Write(table, [Spells(untyped: true)], progress: null, Check.Token);
        JsonNode fit = Run.Json("fit", table, "--model", Spec, "--out", saved)["fit"];
        string warning = Assert.Single(fit["warnings"].AsArray().GetValues<string>(), each => each.StartsWith('R'));

        // The simulated state never becomes busy, so events come at 1 a second, for 10 in every 1.9 seconds of the data.
        Assert.Equal(0.19, (double)fit["missedTransitions"]["simulatedEvents"] / (int)fit["events"], 0.03);
        Check.Mentions(warning, "changes of state (50%)", "the fitting window has about");
        Assert.All(
            [
                Run.Hawkline("simulate", saved, "--to", "10", "--out", files["path.csv"]),
                Run.Hawkline("forecast", saved, table, "--horizon", "1s", "--paths", "10"),
                Run.Hawkline("score", saved, table),
                Run.Hawkline("decluster", saved, table, "--paths", "1"),
            ],
            run => Check.Mentions(run.Error, warning)
        );
    }

    [Fact]
    public void AModelWithNoFitBlockIsCheckedOnItsHistory()
    {
        HawkesModel fitted = Make.Fit(Spec, Spells(untyped: true));
        var options = new SimulationOptions { To = 10_000, History = Spells(untyped: true) };

        string warning = Assert.Single(new SimulationPlan(new HawkesModel(fitted.Intensities, fitted.States), options).Warnings);

        Check.Mentions(warning, "changes of state (50%)");
        Assert.DoesNotContain("fitting window", warning, StringComparison.Ordinal);
    }

    [Fact]
    public void AmazonsTradesMissMostChangesOfTheSpread()
    {
        JsonNode fit = Run.Json("fit", Places.RealData("lobster/amzn-day"), "--events", "trades", "--model", "ksd-S1-3")["fit"];

        Assert.Equal((5328, 4352), ((int)fit["missedTransitions"]["changes"], (int)fit["missedTransitions"]["missed"]));
        Assert.InRange((double)fit["missedTransitions"]["simulatedEvents"], 2500, 3100);
    }

    /// <summary>A quiet state with 1 event a second, which a row ends, and a busy one with 10, which an event ends.</summary>
    private static EventSeries Spells(bool untyped)
    {
        var random = new RandomStream(3);
        List<(double Time, string Type, string State)> rows = [(0, "a", "quiet")];
        while (rows.Count < 6000)
        {
            (double time, _, string state) = rows[^1];
            bool busy = state == "busy",
                ends = random.Next(busy ? 9 : 2) == 0;
            time += random.NextExponential() / (busy ? 10 : 2);
            rows.Add((time, untyped && ends && !busy ? "" : "a", busy == ends ? "quiet" : "busy"));
        }

        return EventSeries.Create(
            rows.Select(row => row.Time),
            rows.Select(row => row.Type),
            [Column.OfLabels("state", rows.Select(row => row.State))]
        );
    }
}
