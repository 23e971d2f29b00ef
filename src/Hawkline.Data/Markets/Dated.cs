using Hawkline.Events;

namespace Hawkline.Data.Markets;

internal static class Dated
{
    public static EventSeries On(this EventSeries series, DateOnly? date) =>
        new(series.Name, series.Origin, series.Times.ToArray(), series.Codes.ToArray(), series.Types, series.Columns, series.Window)
        {
            Date = date,
        };
}
