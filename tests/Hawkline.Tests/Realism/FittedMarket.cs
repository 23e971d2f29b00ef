using Hawkline.Data;
using Hawkline.Data.Demo;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Realism;

/// <summary>The demo's simulated day, and a Poisson book that is fitted to its first hour.</summary>
public sealed class FittedMarket : IDisposable
{
    public FittedMarket()
    {
        DemoDay.Write(Directory.CreateDirectory(Day).FullName, 1, CancellationToken.None);
        Run fit = Run.With(CancellationToken.None, "fit", Day, "--model", "market factor=none", "--to", "10:30", "--out", ModelFile);
        Assert.True(fit.Code == 0, fit.Error);
        Model = HawkesModel.Load(ModelFile);
        Episodes = EventReader.Read(Day, new ReadOptions { Settings = Model.Data }).Episodes;
    }

    internal Scratch Files { get; } = new();

    internal string Day => Files["day"];

    internal string ModelFile => Files["market.json"];

    internal HawkesModel Model { get; }

    internal IReadOnlyList<EventSeries> Episodes { get; }

    public void Dispose() => Files.Dispose();
}
