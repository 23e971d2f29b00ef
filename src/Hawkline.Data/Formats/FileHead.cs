using Hawkline.Data.Markets;
using Hawkline.Data.Rows;
using Hawkline.Data.Sources;

namespace Hawkline.Data.Formats;

/// <summary>The start of a file, from which its format is recognised. Each part is read once, when a format first asks for it.</summary>
internal sealed class FileHead(Source source, Reading reading)
{
    private readonly Lazy<Sample> _sample = new(() => RowFiles.SampleOf(source, reading));
    private Lazy<MarketLayout?>? _layout;

    public Source Source => source;

    public Reading Reading => reading;

    public Content Content => source.ContentOf(reading);

    /// <summary>The first rows. This refuses a file that has no rows, so binary formats are asked first.</summary>
    public Sample Sample => _sample.Value;

    /// <summary>The roles of its columns by their usual names, or null if they are neither those of trades nor of quotes.</summary>
    public MarketLayout? Layout => LayoutIfPaired is { HasOwnTypes: false } layout ? layout : null;

    /// <summary>The same, and also for a table with types of its own, which is trades if it comes with quotes.</summary>
    public MarketLayout? LayoutIfPaired => (_layout ??= new(() => MarketLayout.Of(source, Sample, reading))).Value;
}
