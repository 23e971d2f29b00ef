using System.Numerics;

namespace Hawkline.Numerics;

/// <summary>
/// The largest of some values that are not negative, over each half, each quarter and so on of their range.
/// Node 1 covers <see cref="Leaves"/> places, and nodes 2n and 2n + 1 are the halves of node n. Places past the values hold zero.
/// </summary>
internal sealed class MaxTree
{
    private readonly double[] _nodes;

    public MaxTree(int count, Func<int, double> valueAt)
    {
        Leaves = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, count));
        _nodes = new double[2 * Leaves];
        for (int at = 0; at < count; at++)
        {
            _nodes[Leaves + at] = valueAt(at);
        }

        for (int node = Leaves - 1; node > 0; node--)
        {
            _nodes[node] = Math.Max(_nodes[2 * node], _nodes[(2 * node) + 1]);
        }
    }

    public int Leaves { get; }

    public double this[int node] => _nodes[node];
}
