using System.Collections.Concurrent;
using Hawkline.Data.Options;
using Hawkline.Diagnostics;
using Hawkline.Estimation.Branching;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Tests.Branching;
using Hawkline.Tests.Support;
using static Hawkline.Tests.Contract.EstimatorCase;

namespace Hawkline.Tests.Contract;

/// <summary>What holds for every estimator. A new method, or a new path within one, is a row of <see cref="EstimatorCase.All"/>.</summary>
public sealed class EstimatorContractTests
{
    private static readonly Sample Day = Sample.Simulate(1500, seed: 1),
        OtherDay = Sample.Simulate(900, seed: 2);

    private static readonly ConcurrentDictionary<string, Outcome> OfDay = new();

    public static TheoryData<string> Names => [.. All.Select(each => each.Name)];

    [Fact]
    public void EveryMethodOfTheToolIsInTheTable() =>
        Assert.Equal(
            Fitting.Methods.Concat(Enum.GetValues<BranchingMethod>().Select(method => method.Name())).Order(),
            All.Select(each => each.Method).Distinct().Order()
        );

    /// <summary>Without this, an estimator that answered zero, or the transposed matrix, would pass the rest.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void ItFindsEachWeight(string name)
    {
        (decimal length, double error) = Named(name).Recovery;
        Sample sample = Sample.Simulate(length, seed: 4, Sample.Asymmetric);
        Outcome found = Run(name, sample.Series());
        double kernels = found.Model?.States?.Names.Count ?? 1;
        Assert.Equal([0.15, 0.5, 0, 0.35], found.Weights.Select(sum => sum / kernels), (truth, weight) => Math.Abs(truth - weight) < error);
        Assert.Equal(1, found.Weights.Sum() / kernels, 0.1);
        Assert.Equal((sample.Events, Day.Events), (found.Events, Plain(name).Events));
        Assert.DoesNotContain("converge", found.Warnings + Plain(name).Warnings, StringComparison.Ordinal);
    }

    /// <summary>With every event twice, twice the intensity fits best: the baselines double, and the weights stay.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void TiedEventsAllCountAndDoNotExciteEachOther(string name)
    {
        Outcome doubled = Run(name, (Day with { Rows = [.. Day.Rows.SelectMany(row => new[] { row, row })] }).Series());
        Assert.Equal(2 * Day.Events, doubled.Events);
        if (Named(name).TiesExcite)
        {
            Check.Mentions(doubled.Warnings, "100% of the events share a timestamp", "triggering each other", "--ties last");
            return;
        }

        SameWeights(Plain(name), doubled, Named(name).Noise);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void TheOrderOfTiedRowsChangesNothing(string name)
    {
        Sample.Row[][] ties =
        [
            .. Day.Rows.Select(
                (row, at) =>
                    at % 4 > 0 ? new[] { row }
                    : at % 8 > 0 ? [row, row with { Type = "a" }]
                    : [row, row with { Type = "" }, row with { Type = "b" }]
            ),
        ];
        Outcome In(Func<Sample.Row[], IEnumerable<Sample.Row>> order) =>
            Run(name, (Day with { Rows = [.. ties.SelectMany(order)] }).Series());
        SameWeights(In(rows => rows), In(Enumerable.Reverse), 1e-9);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void AnEmptyTypeGetsNothingChangesNothingAndIsNamedInAWarning(string name)
    {
        Outcome wider = Run(name, Episodes.WithTypes(Day.Series(), ["a", "absent", "b"]));
        Assert.Matches("no events.*absent", wider.Warnings);
        SameWeights(Plain(name), wider, Named(name).Noise);
        if (wider.Model is not { } model)
        {
            Assert.Equal(["a", "b"], wider.Types);
            return;
        }

        Assert.All(wider.Types, type => Assert.Equal((0, 0), (wider.Weight("absent", type), wider.Weight(type, "absent"))));
        Assert.True(model.Fit.Converged && double.IsFinite(model.Fit.Aic));

        // With no events, a type's log-likelihood is minus the number that the model expects.
        Assert.InRange(Make.Score(HawkesModel.FromJson(model.ToJson()), Day.Series()).Types[1].LogLikelihood, -1e-3, 0);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void AShiftedOriginLeavesTheWeights(string name) =>
        Assert.All(
            [Day.Series(shift: -5000), Day.Series(shift: 1_700_000_000), Day.Series(origin: 1_700_000_000)],
            series => SameFit(Plain(name), Run(name, series), unit: 1)
        );

    [Theory]
    [MemberData(nameof(Names))]
    public void AnotherUnitOfTimeLeavesTheWeights(string name) =>
        Assert.All([1e-6, 1e6], unit => SameFit(Plain(name), Named(name).Run([Day.Series(unit)], Check.Execution(), unit), unit));

    [Theory]
    [MemberData(nameof(Names))]
    public void EpisodesAreIndependent(string name)
    {
        EventSeries[] days = [Day.Series(), OtherDay.Series()];
        Outcome both = Run(name, days);
        Assert.Equal(Day.Events + OtherDay.Events, both.Events);
        Assert.True(Flows.Errors([Plain(name).Weights], [both.Weights]).Max() > 10 * Tolerance, "The second day must count.");
        SameWeights(both, Run(name, days[1], days[0]), Named(name).Noise);
        if (!Named(name).ReadsClock)
        {
            // The second day starts at the very end of the first, which must not excite it.
            SameWeights(both, Run(name, days[0], OtherDay.Series(shift: Day.Length)), Tolerance);
        }

        if (both.Model is { Fit: var fit } model)
        {
            ModelScore[] scores = Array.ConvertAll(days, day => Make.Score(model, day));
            Check.Close(scores.Sum(score => score.LogLikelihood), fit.LogLikelihood, 1e-10);
            double squares = scores.Sum(score => score.LeastSquares * score.ObservedTime) / Episodes.ObservedTime(days);
            Assert.Equal(Named(name).Method is "ls" or "aslsd" or "alternating", fit.LeastSquares.HasValue);
            if (fit.LeastSquares is { } reported)
            {
                Check.Close(squares, reported, 1e-8);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ACancelledTokenStopsItBeforeOrDuringTheWork(string name)
    {
        var whole = new Watcher(cancelAt: int.MaxValue);
        Named(name).Run([Day.Series()], Check.Execution(), progress: whole);
        Assert.InRange(whole.Reports, 2, int.MaxValue);
        Assert.All([0, 1, whole.Reports / 2], at =>
        {
            using var source = new CancellationTokenSource();
            var watcher = new Watcher(at, source);
            Assert.ThrowsAny<OperationCanceledException>(() =>
                Named(name).Run([Day.Series()], Check.Execution() with { Cancellation = source.Token }, progress: watcher)
            );

            // The step in hand may still report, but no other may start.
            Assert.InRange(watcher.Reports, at, at + 1);
        });
    }

    /// <summary>Two threads share out the types. Five also share each pass, which takes more than 4,096 events of a type.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void ThreadsChangeNoBit(string name)
    {
        EventSeries[] days = [Sample.Simulate(5000, seed: 3).Series(), OtherDay.Series()];
        string On(int threads) => Named(name).Run(days, Check.Execution(threads: threads)).Bits;
        string one = On(1);
        Assert.Equal(one, On(2));
        Assert.Equal(one, On(5));
    }

    private static Outcome Run(string name, params EventSeries[] episodes) => Named(name).Run(episodes, Check.Execution());

    private static Outcome Plain(string name) => OfDay.GetOrAdd(name, row => Run(row, Day.Series()));

    private static void SameWeights(Outcome expected, Outcome actual, double tolerance) =>
        Assert.Equal(expected.Weights, actual.Weights, (one, other) => Math.Abs(one - other) <= tolerance);

    /// <summary>Scaling the times divides every intensity by the unit.</summary>
    private static void SameFit(Outcome expected, Outcome actual, double unit)
    {
        SameWeights(expected, actual, Tolerance);
        Assert.Equal(expected.Events, actual.Events);
        if (expected.Model?.Fit is { } fit)
        {
            Assert.Equal(fit.LogLikelihood - (fit.Events * Math.Log(unit)), actual.Model.Fit.LogLikelihood, 1e-3);
            Assert.True(actual.Model.Fit.Converged);
        }
    }

    /// <summary>Counts the reports, and cancels once it has had so many.</summary>
    private sealed class Watcher : IProgress<WorkProgress>
    {
        private readonly int _cancelAt;
        private readonly CancellationTokenSource? _source;

        public Watcher(int cancelAt, CancellationTokenSource? source = null)
        {
            (_cancelAt, _source) = (cancelAt, source);
            CancelIfDue();
        }

        public int Reports { get; private set; }

        public void Report(WorkProgress value)
        {
            Assert.InRange(value.Fraction, 0, 1);
            Reports++;
            CancelIfDue();
        }

        private void CancelIfDue()
        {
            if (Reports == _cancelAt)
            {
                _source.Cancel();
            }
        }
    }
}
