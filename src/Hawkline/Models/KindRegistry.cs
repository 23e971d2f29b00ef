using Hawkline.Text;

namespace Hawkline.Models;

/// <summary>The kinds of one part that specs and model files can name: the built-in ones, and then those that were registered.</summary>
/// <param name="noun">The part, for messages.</param>
/// <param name="nameOf">A kind's name.</param>
/// <param name="builtIn">Called when the kinds are first needed.</param>
internal sealed class KindRegistry<T>(string noun, Func<T, string> nameOf, Func<T[]> builtIn)
    where T : class
{
    private readonly Lock _gate = new();
    private T[]? _all;

    public IReadOnlyList<T> All => LazyInitializer.EnsureInitialized(ref _all, builtIn);

    public T? Find(string name) => All.FirstOrDefault(kind => nameOf(kind) == name);

    /// <exception cref="InputException">No kind has the name.</exception>
    public T Named(string name) => Find(name) ?? Find(Require.OneOf($"{noun} kind", name, [.. All.Select(nameOf)]))!;

    public void Register(T kind)
    {
        ArgumentNullException.ThrowIfNull(kind);
        lock (_gate)
        {
            T[] all = [.. All];
            _all =
                Find(nameOf(kind)) is not { } known ? [.. all, kind]
                : known == kind ? all
                : throw new ArgumentException($"There is already a {noun} kind {Words.Quote(nameOf(kind))}.", nameof(kind));
        }
    }
}
