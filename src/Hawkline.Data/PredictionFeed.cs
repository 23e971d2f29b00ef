using System.Text;
using Hawkline.Data.Output;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Online;
using Hawkline.Predicting;
using Hawkline.Text;

namespace Hawkline.Data;

/// <summary>
/// Predicts from the lines of an event table as they arrive. The readers of files look ahead to learn a table's form, so this takes one
/// plain form alone.
/// </summary>
internal sealed class PredictionFeed(TextReader input, TextWriter output, HawkesModel model, PredictionOptions options)
{
    private const string Name = "standard input";

    private int _line;

    public long Run(CancellationToken cancellation)
    {
        if (model.Data.Ties != Ties.Keep)
        {
            throw new InputException(
                "The model changes tied events, which cannot be done as they arrive. "
                    + $"Predict from a file, or fit it with {OptionName.Ties.With("keep")}."
            );
        }

        var probe = new EventFilter(model);
        var columns = new PredictionColumns(new Predictor(probe, options).Shape, [], withOutcomes: false);
        string[] header = ReadLine(cancellation) ?? throw Fault("there is no header. Give one, such as time,type.");
        int Find(string name) => Array.FindIndex(header, each => each.Equals(name, StringComparison.OrdinalIgnoreCase));
        int Need(string name) => Find(name) is >= 0 and int at ? at : throw Fault($"the header has no column {Words.Quote(name)}. Add it.");
        (int timeAt, int typeAt) = (Need("time"), model.Types.Count > 1 ? Need("type") : Find("type"));
        (string Name, int At)[] read =
        [
            .. probe
                .Columns.Concat(Find(EventSeries.HaltedColumn) < 0 ? [] : [EventSeries.HaltedColumn])
                .Select(name => (name, Need(name))),
        ];

        using var bytes = new MemoryStream();
        var table = new CsvTableWriter(bytes, columns.Fields);
        Send(table, bytes);
        (EventFilter? filter, Predictor? predictor, EventSeries? clock, long rows) = (null, null, null, 0);
        while (ReadLine(cancellation) is { } cells)
        {
            decimal time =
                cells.Length != header.Length
                    ? throw Fault(
                        $"it has {Words.Count(cells.Length, "cell")}, and the header {Words.Count(header.Length)}. "
                            + "Give one for each column."
                    )
                : TimeText.TryParse(cells[timeAt], out decimal seconds) && Math.Abs(seconds) < 1e15m ? seconds
                : throw Fault($"the time is {Words.Quote(cells[timeAt])}. Give seconds, or a time of day such as 14:00:30.25.");
            clock ??= new EventSeries(Name, EventSeries.OriginFor(time), [], [], [], [], window: null);
            predictor ??= new Predictor(filter = new EventFilter(model, clock.Origin), options);
            string type = typeAt < 0 ? model.Types[0] : cells[typeAt];
            Add(filter!, clock.Offset(time), type, read.Select(column => (column.Name, cells[column.At])));
            if (type.Length > 0 && !(time < options.From) && !(time >= options.To))
            {
                Prediction row = predictor.Predict();
                (row.Place, rows) = ((clock, filter!.Time), rows + 1);
                columns.Write(table, row);
                Send(table, bytes);
            }
        }

        return rows;
    }

    private void Add(EventFilter filter, double time, string type, IEnumerable<(string Name, string Text)> cells)
    {
        if (time < filter.Time || (type.Length > 0 && !model.Types.Contains(type)))
        {
            throw Fault(
                time < filter.Time
                    ? "its time is before that of the line above. Give the rows in order."
                    : $"the model has no type {Words.Quote(type)}. Give one of {Words.List(model.Types)}, or none."
            );
        }

        foreach ((string name, string text) in cells)
        {
            if (Words.TryNumber(text, out double number) && double.IsFinite(number))
            {
                filter.Set(name, number);
            }
            else
            {
                filter.Set(name, text);
            }
        }

        try
        {
            filter.Add(time, type);
        }
        catch (InputException refusal)
        {
            throw Fault(refusal.Message);
        }
    }

    /// <summary>The cells of the next line that is not blank, or null at the end.</summary>
    private string[]? ReadLine(CancellationToken cancellation)
    {
        while (input.ReadLine() is { } line)
        {
            cancellation.ThrowIfCancellationRequested();
            _line++;
            if (!string.IsNullOrWhiteSpace(line))
            {
                return Array.ConvertAll(line.TrimStart('\uFEFF').Split(','), cell => CellText.Read(cell.Trim().Trim('"')).ToString());
            }
        }

        return null;
    }

    private void Send(CsvTableWriter table, MemoryStream bytes)
    {
        table.Flush();
        output.Write(Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length));
        output.Flush();
        bytes.SetLength(0);
    }

    private InputException Fault(string text) => InputException.At(InputPlace.Of(Name, "line", Math.Max(1, _line)), text);
}
