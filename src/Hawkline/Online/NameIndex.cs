using System.Runtime.CompilerServices;

namespace Hawkline.Online;

/// <summary>Finds a name's place in a list. A short list is scanned, which is several times faster than hashing the name.</summary>
internal sealed class NameIndex
{
    private const int Short = 8;

    private readonly string[] _names;
    private readonly Dictionary<string, int>? _places;

    public NameIndex(IEnumerable<string> names)
    {
        _names = [.. names.Select(string.Intern)];
        _places = _names.Length > Short ? _names.Index().ToDictionary(each => each.Item, each => each.Index) : null;
    }

    public IReadOnlyList<string> Names => _names;

    /// <summary>The place, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Of(string name)
    {
        // Literals are interned, as the names are, so the characters seldom need comparing.
        string[] all = _names;
        for (int at = 0; at < all.Length && at < Short; at++)
        {
            if (ReferenceEquals(all[at], name))
            {
                return at;
            }
        }

        return _places is null ? Array.IndexOf(all, name) : Hashed(name);
    }

    private int Hashed(string name) => _places!.TryGetValue(name, out int place) ? place : -1;
}
