using Hawkline.Data;
using Hawkline.Events;
using nietras.SeparatedValues;

namespace Hawkline.Bench;

/// <summary>
/// Only parses event tables, and keeps nothing: <c>sep FILES</c> has Sep read every cell but the type as a number, and
/// <c>hawkline FILES</c> reads them as a fit does.
/// </summary>
internal sealed class ParseTablesJob : IJob
{
    public string Name => "parse-tables";

    public int Run(string[] args)
    {
        long rows = args[0] == "sep" ? args[1..].Sum(WithSep) : Episodes(args[1..]).Sum(episode => (long)episode.Rows);
        Console.WriteLine(FormattableString.Invariant($$"""{"rows": {{rows}}}"""));
        return 0;
    }

    private static IEnumerable<EventSeries> Episodes(string[] paths) =>
        EventReader.Open(paths, options: null, progress: null, CancellationToken.None).Episodes();

    private static long WithSep(string path)
    {
        using SepReader reader = Sep.New(',').Reader().FromFile(path);
        (long rows, double sum) = (0, 0);
        foreach (SepReader.Row row in reader)
        {
            for (int column = 0; column < row.ColCount; column++)
            {
                sum += column == 1 ? 0 : row[column].Parse<double>();
            }

            rows++;
        }

        return double.IsFinite(sum) ? rows : 0;
    }
}
