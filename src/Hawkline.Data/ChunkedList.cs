namespace Hawkline.Data;

/// <summary>A list that grows without copying, so that reading a long file does not need three times its size.</summary>
internal sealed class ChunkedList<T>
    where T : struct
{
    private const int Shift = 12,
        Mask = (1 << Shift) - 1;

    private readonly List<T[]> _chunks = [];
    private T[] _last = [];

    public int Count { get; private set; }

    public ref T this[int index] => ref _chunks[index >> Shift][index & Mask];

    public void Add(in T item)
    {
        if ((Count & Mask) == 0)
        {
            _chunks.Add(_last = new T[Mask + 1]);
        }

        _last[Count++ & Mask] = item;
    }

    public T[] ToArray()
    {
        var all = new T[Count];
        for (int chunk = 0; chunk < _chunks.Count; chunk++)
        {
            Array.Copy(_chunks[chunk], 0, all, chunk << Shift, Math.Min(Mask + 1, Count - (chunk << Shift)));
        }

        return all;
    }
}
