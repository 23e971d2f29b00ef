using Hawkline.Data.Output;

namespace Hawkline.Studies.Gathering;

/// <summary>A tidy table: its file's name without the extension, its columns, and how a task's rows are written.</summary>
internal sealed record ResultTable(string Name, IReadOnlyList<Field> Fields, Action<TaskRows, TableWriter[]> Write)
{
    /// <summary>A table with a line for each item of each row, which starts with the columns that all tables share.</summary>
    public static Builder<T> Of<TRow, T>(string name, string estimator, Func<TaskRows, TRow[]> rows, Func<TRow, IEnumerable<T>?> items)
        where TRow : Row => new(name, estimator, task => rows(task).SelectMany(row => items(row) ?? [], (row, item) => ((Row)row, item)));

    internal sealed class Builder<T>(string name, string estimator, Func<TaskRows, IEnumerable<(Row Row, T Item)>> lines)
    {
        private readonly List<(Field Field, Action<TableWriter, Row, T> Write)> _columns =
        [
            (new("input", FieldKind.Text), (table, row, _) => table.Text(row.Input.Name)),
            (new("instrument", FieldKind.Text), (table, row, _) => table.Text(row.Input.Instrument)),
            (new("day", FieldKind.Text), (table, row, _) => table.Text(row.Day)),
            (new(estimator, FieldKind.Text), (table, row, _) => table.Text(row.Estimator.Name)),
        ];

        public Builder<T> Text(string column, Func<T, string?> cell) =>
            Add(column, FieldKind.Text, (table, _, item) => table.Text(cell(item)));

        public Builder<T> Number(string column, Func<T, double?> cell) =>
            Add(column, FieldKind.Number, (table, _, item) => table.Number(cell(item)));

        public Builder<T> Whole(string column, Func<T, long?> cell) =>
            Add(column, FieldKind.Whole, (table, _, item) => table.Whole(cell(item)));

        public Builder<T> Flag(string column, Func<T, bool?> cell) =>
            Add(column, FieldKind.Flag, (table, _, item) => table.Flag(cell(item)));

        public ResultTable Build() => new(name, [.. _columns.Select(column => column.Field)], Write);

        private void Write(TaskRows task, TableWriter[] tables)
        {
            foreach ((Row row, T item) in lines(task))
            {
                foreach (TableWriter table in tables)
                {
                    _columns.ForEach(column => column.Write(table, row, item));
                }
            }
        }

        private Builder<T> Add(string column, FieldKind kind, Action<TableWriter, Row, T> write)
        {
            _columns.Add((new Field(column, kind), write));
            return this;
        }
    }
}
