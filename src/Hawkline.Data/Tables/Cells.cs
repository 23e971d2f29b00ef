using System.Runtime.CompilerServices;
using Hawkline.Events.Columns;
using Hawkline.Text;

namespace Hawkline.Data.Tables;

/// <summary>
/// One column's cells as they are read. A table does not say which columns are labels and which are numbers,
/// so cells are kept as codes while they are few enough to be labels, and as numbers from then on.
/// </summary>
internal sealed class Cells
{
    private readonly Dictionary<string, short>.AlternateLookup<ReadOnlySpan<char>> _codeOf = new Dictionary<
        string,
        short
    >().GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly List<string> _names = [];
    private readonly List<double> _values = [];
    private readonly ChunkedList<short> _codes = new();
    private readonly ChunkedList<double> _numbers = new();

    /// <summary>The cells after the codes ran out that a double does not hold: words, and long identifiers.</summary>
    private readonly Dictionary<int, string> _texts = [];

    public int Count => _codes.Count + _numbers.Count;

    /// <summary>Whether the cells are few enough to be labels.</summary>
    public bool AreLabels => _numbers.Count == 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<char> cell)
    {
        short code = Labels.Blank;
        if (AreLabels && (cell.IsEmpty || _codeOf.TryGetValue(cell, out code) || Name(cell, out code)))
        {
            _codes.Add(code);
            return;
        }

        double value = Parse(cell);
        if (double.IsNaN(value) || (cell.Length > 15 && !cell.ContainsAnyExceptInRange('0', '9')))
        {
            _texts[Count] = cell.ToString();
        }

        _numbers.Add(value);
    }

    /// <summary>The cell as a number, or NaN.</summary>
    public double NumberAt(int row) =>
        row >= _codes.Count ? _numbers[row - _codes.Count]
        : _codes[row] is >= 0 and short code ? _values[code]
        : double.NaN;

    public string TextAt(int row) =>
        row >= _codes.Count ? _texts.GetValueOrDefault(row) ?? Words.Exact(NumberAt(row))
        : _codes[row] is >= 0 and short code ? _names[code]
        : "";

    /// <summary>The labels, in the order that <paramref name="known"/> gives their names, or else sorted.</summary>
    public Labels ToLabels(Func<IReadOnlyList<string>, IReadOnlyList<string>?> known) =>
        new Labels(_names, _codes.ToArray()).InOrder(known(_names) ?? Labels.Sorted(_names));

    private static double Parse(ReadOnlySpan<char> cell) => NumberText.TryParse(cell, out double value) ? value : double.NaN;

    private bool Name(ReadOnlySpan<char> cell, out short code)
    {
        string name = cell.ToString(),
            joined = Accents.Joined(name);
        if (!_codeOf.Dictionary.TryGetValue(joined, out code))
        {
            code = (short)_names.Count;
            if (code == Limits.States)
            {
                return false;
            }

            _names.Add(name);
            _values.Add(Parse(cell));
        }

        _codeOf.Dictionary[name] = _codeOf.Dictionary[joined] = code;
        return true;
    }
}
