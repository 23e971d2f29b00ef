using System.Runtime.InteropServices;

namespace Hawkline.Data;

/// <summary>
/// What became of every row that was read: <see cref="Read"/> is <see cref="Used"/> + <see cref="Merged"/> + all of
/// <see cref="Skipped"/>.
/// </summary>
public sealed class RowCounts
{
    private readonly Dictionary<string, long> _skipped = [];

    internal RowCounts() { }

    /// <summary>The rows of data. A LOBSTER message and its line of the book count as one, and headers do not count.</summary>
    public long Read { get; internal set; }

    /// <summary>The rows that gave an event or a change of the columns, inside the window or not.</summary>
    public long Used { get; internal set; }

    /// <summary>The rows that joined another with the same timestamp.</summary>
    public long Merged { get; internal set; }

    /// <summary>The other rows, by reason, in alphabetical order.</summary>
    public IReadOnlyDictionary<string, long> Skipped => new SortedDictionary<string, long>(_skipped, StringComparer.Ordinal);

    internal bool HasSkipped(string reason) => _skipped.ContainsKey(reason);

    /// <summary>Counts rows as read and skipped at once.</summary>
    internal void LeaveOut(string reason, long rows = 1)
    {
        Read += rows;
        Skip(reason, rows);
    }

    internal void Skip(string reason, long rows)
    {
        if (rows > 0)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(_skipped, reason, out _) += rows;
        }
    }
}
