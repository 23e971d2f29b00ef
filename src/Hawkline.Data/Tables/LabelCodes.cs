using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Hawkline.Data.Rows;
using Hawkline.Events.Columns;

namespace Hawkline.Data.Tables;

/// <summary>Numbers a column's labels in the order in which they are met.</summary>
internal sealed class LabelCodes
{
    private const int SlotBits = 7;

    private readonly Dictionary<string, short> _codes = [];

    /// <summary>For each code after that of a blank, whether its label was met in the file as it is, with nothing to take off.</summary>
    private readonly List<bool> _isAsWritten = [true];

    /// <summary>Short labels that were met lately. An empty slot has the length 0, as a blank has, and so a blank's code.</summary>
    private Slot[]? _recent;

    public List<string> Names { get; } = [];

    /// <summary>False for a new label where there are as many as a column may have.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryCode(ReadOnlySpan<char> label, bool isAsWritten, out short code)
    {
        if (!TryFind(label, out code) && !TryName(label.ToString(), out code))
        {
            return false;
        }

        _isAsWritten[code + 1] |= isAsWritten;
        return true;
    }

    /// <summary>Codes a column of the run up to the first cell that is not a known label as it stands, and returns how many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Read(in PlainRun run, int column, Span<short> codes)
    {
        Slot[] recent = _recent ??= new Slot[1 << SlotBits];
        for (int line = 0; line < codes.Length; line++)
        {
            Vector128<ushort> cell = run.Packed(line, column, out int length);
            ulong word = cell.AsUInt64().GetElement(0) + (3 * cell.AsUInt64().GetElement(1));
            ref Slot slot = ref recent[(word * 0x9E3779B97F4A7C15) >> (64 - SlotBits)];
            if (slot.Cell != cell || slot.Length != length)
            {
                if (!TryFind(run[line, column], out short code) || !_isAsWritten[code + 1])
                {
                    return line;
                }

                slot = new Slot(cell, length <= Vector128<ushort>.Count ? length : -1, code - Labels.Blank);
            }

            codes[line] = (short)(slot.AfterBlank + Labels.Blank);
        }

        return codes.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryFind(ReadOnlySpan<char> label, out short code)
    {
        code = Labels.Blank;
        return label.IsEmpty || _codes.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(label, out code);
    }

    private bool TryName(string name, out short code)
    {
        string joined = Accents.Joined(name);
        if (!_codes.TryGetValue(joined, out code))
        {
            code = (short)Names.Count;
            if (code == Labels.Most)
            {
                return false;
            }

            Names.Add(name);
            _isAsWritten.Add(false);
        }

        _codes[name] = _codes[joined] = code;
        return true;
    }

    [StructLayout(LayoutKind.Auto)]
    private readonly record struct Slot(Vector128<ushort> Cell, int Length, int AfterBlank);
}
