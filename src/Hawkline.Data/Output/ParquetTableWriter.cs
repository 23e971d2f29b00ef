using System.Collections;
using Hawkline.Events;
using Hawkline.Text;
using Parquet;
using Parquet.Schema;

namespace Hawkline.Data.Output;

/// <summary>Typed columns with nulls for empty cells, compressed with Snappy. Only one group of rows is in memory at a time.</summary>
internal sealed class ParquetTableWriter : TableWriter
{
    private const int GroupRows = 1 << 15,
        TimeDecimals = 12;

    private readonly DataField[] _schema;
    private readonly IList[] _cells;
    private readonly ParquetWriter _writer;

    public ParquetTableWriter(Stream stream, IReadOnlyList<Field> fields)
        : base(fields)
    {
        (DataField Schema, IList Cells)[] columns = [.. fields.Select(ColumnFor)];
        (_schema, _cells) = (Array.ConvertAll(columns, column => column.Schema), Array.ConvertAll(columns, column => column.Cells));
        var options = new ParquetOptions { CompressionMethod = CompressionMethod.Snappy };
        foreach (DataField text in _schema.Where((_, at) => fields[at].Kind == FieldKind.Text))
        {
            options.ColumnEncodingHints[text.Name] = EncodingHint.Dictionary;
        }

        _writer = Wait(() => ParquetWriter.CreateAsync(new ParquetSchema(_schema), stream, options));
    }

    public override bool TakesNumber => Fields[NextField].Kind == FieldKind.Number;

    public override void Text(string? text)
    {
        int field = Advance();
        if (Fields[field].Kind == FieldKind.Number)
        {
            double? number =
                string.IsNullOrEmpty(text) ? null
                : Words.TryNumber(text, out double value) ? value
                : throw new InputException(
                    $"the column {Words.Quote(Fields[field].Name)} starts with numbers and goes on with {Words.Quote(text)}, "
                        + "which a Parquet column cannot hold. Write CSV instead."
                );
            Add(field, number);
        }
        else
        {
            Add(field, string.IsNullOrEmpty(text) ? null : text);
        }
    }

    public override void Number(double? value) => Add(Advance(), value is double.NaN ? null : value);

    public override void Whole(long? value) => Add(Advance(), value);

    public override void Flag(bool? value) => Add(Advance(), value);

    public override void Time(EventSeries series, int row)
    {
        int field = Advance();
        double offset = series.Times[row];
        if (Fields[field].Kind == FieldKind.LargeTime)
        {
            Add<decimal?>(field, Math.Round(series.Clock(offset), TimeDecimals));
        }
        else
        {
            Add<double?>(field, series.Origin == 0 ? offset : TimeText.ToDouble(series.Clock(offset)));
        }
    }

    protected override void Finish() =>
        Wait(async () =>
        {
            await WriteGroup().ConfigureAwait(false);
            await _writer.DisposeAsync().ConfigureAwait(false);
            return true;
        });

    private static (DataField, IList) ColumnFor(Field field) =>
        field.Kind switch
        {
            FieldKind.Text => (new DataField<string>(field.Name, nullable: true), new List<string?>()),
            FieldKind.Number => (new DataField<double?>(field.Name), new List<double?>()),
            FieldKind.Whole => (new DataField<long?>(field.Name), new List<long?>()),
            FieldKind.Flag => (new DataField<bool?>(field.Name), new List<bool?>()),
            _ => (new DecimalDataField(field.Name, precision: 38, TimeDecimals, isNullable: true), new List<decimal?>()),
        };

    /// <summary>Parquet.Net has only asynchronous calls. On the pool they cannot wait for a caller's own thread.</summary>
    private static T Wait<T>(Func<Task<T>> work) => Task.Run(work).GetAwaiter().GetResult();

    private static Task WriteValues<T>(ParquetRowGroupWriter group, DataField field, List<T?> cells)
        where T : struct => group.WriteAsync<T>(field, new ReadOnlyMemory<T?>([.. cells]));

    private void Add<T>(int field, T value)
    {
        ((List<T>)_cells[field]).Add(value);
        if (_cells[^1].Count == GroupRows)
        {
            Wait(WriteGroup);
        }
    }

    private async Task<bool> WriteGroup()
    {
        if (_cells[0].Count == 0)
        {
            return false;
        }

        using ParquetRowGroupWriter group = _writer.CreateRowGroup();
        foreach ((DataField field, IList cells) in _schema.Zip(_cells))
        {
            await (
                cells switch
                {
                    List<double?> numbers => WriteValues(group, field, numbers),
                    List<long?> wholes => WriteValues(group, field, wholes),
                    List<bool?> flags => WriteValues(group, field, flags),
                    List<decimal?> times => WriteValues(group, field, times),
                    _ => group.WriteAsync(field, (List<string?>)cells),
                }
            ).ConfigureAwait(false);
            cells.Clear();
        }

        return true;
    }
}
