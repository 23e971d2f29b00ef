using Hawkline.Estimation;
using Hawkline.Estimation.Methods;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Searches;
using Hawkline.Events;
using Hawkline.Models.Specs;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Estimation;

public sealed class SearchSamplesTests
{
    private static readonly EventSeries Steady = Make.Path(Make.Simple(1, 0.5, 10), 45_000);

    [Fact]
    public void ASteadyPathIsSearchedOnASmallSampleUnlessTheSearchIsThorough()
    {
        Assert.InRange(Searched(Steady, Search.Normal), 20_000, 30_000);
        Assert.Equal(Steady.Rows, Searched(Steady, Search.Thorough));
    }

    [Fact]
    public void APathWhosePaceChangesIsSearchedWhole()
    {
        EventSeries changing = EventSeries.Create(Steady.Times.ToArray().Select(time => time + (640 * Math.Sin(time / 650))));
        Assert.Equal(changing.Rows, Searched(changing, Search.Normal));
    }

    [Fact]
    public void TheSmallSampleLeadsToTheSameMaximum() =>
        Assert.Equal(
            Make.Fit("std-1", new FitOptions { Search = Search.Local, Start = Make.Simple(1, 0.5, 10) }, Steady).Fit.LogLikelihood,
            Make.Fit("std-1", Steady).Fit.LogLikelihood,
            1e-6
        );

    private static int Searched(EventSeries path, Search effort)
    {
        var data = new FitData(ModelSpec.Parse("std-1"), [path]);
        var samples = new SearchSamples([new(data, 0)], em: false, Check.Execution(256));
        return samples.ToSearch(ExponentialFit.StartFrom(samples.Whole.Problem, model: null), effort).Problem.Events;
    }
}
