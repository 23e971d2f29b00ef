using Hawkline.Books;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Simulation.Orders;

namespace Hawkline.Forecasting;

/// <summary>The paths of a forecast from a market model, whose events move the real book at the start.</summary>
internal sealed class MarketForecast
{
    private readonly RealMarket _real;
    private readonly Window _window;
    private readonly BookView _view;

    public MarketForecast(HawkesModel model, EventSeries input, Window window, CancellationToken cancellation)
    {
        (_real, _window, _view) = (new RealMarket(new MarketPlan(model), input), window, model.Book!.View);
        _real.AdvanceTo(RealMarket.Moment(window.From), cancellation);
    }

    /// <summary>The mid and the tick at the start, in the currency.</summary>
    public (double Mid, double Tick) Quote => ((double)(_real.Replay.Book.TwiceMid * _view.Tick / 2), (double)_view.Tick);

    public string Assumption =>
        "Each event moves the order book, with the size and the price that it draws, and the book moves the intensities. "
        + $"{_view.Assumption} "
        + "The paths have the model's rate factors, and the next event's chances do not.";

    /// <summary>One path: each event's type, its time as a share of the horizon, and the mid's move in half ticks.</summary>
    public IEnumerable<(int Type, double Share, int Move)> Walk(long seed, int index)
    {
        OrderFlow flow = _real.Branch(seed, index);
        (long start, long end) = (flow.Time, RealMarket.Moment(_window.To));
        for (long mid = flow.Book.TwiceMid; flow.Step(end); mid = flow.Book.TwiceMid)
        {
            yield return (flow.Book.Trend.Kind, (double)(flow.Time - start) / (end - start), (int)(flow.Book.TwiceMid - mid));
        }
    }
}
