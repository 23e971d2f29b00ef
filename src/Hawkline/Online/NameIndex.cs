using System.Runtime.CompilerServices;

namespace Hawkline.Online;

/// <summary>Finds a name's place in a list. A short list is scanned, which is several times faster than hashing the name.</summary>
internal sealed class NameIndex(IEnumerable<string> names)
{
    private const int Short = 8;

    private readonly string[] _names = [.. names.Select(string.Intern)];
    private Dictionary<string, int>? _places;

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

        return all.Length > Short ? Hashed(name) : Array.IndexOf(all, name);
    }

    private int Hashed(string name) =>
        (_places ??= _names.Index().ToDictionary(each => each.Item, each => each.Index)).TryGetValue(name, out int place) ? place : -1;
}
