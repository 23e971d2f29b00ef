using Hawkline.Estimation.Parameters;

namespace Hawkline.Estimation.Objectives;

/// <summary>
/// The vector that a loop over exponential kernels reads, in terms of a <see cref="ParameterMap"/>. It has every rate, every weight,
/// every log-decay and the factor's coordinates, whether the spec frees, holds or shares them.
/// </summary>
internal sealed class DenseLayout
{
    private readonly ParameterMap _map;
    private readonly double[] _held;

    /// <param name="map">Of a model whose terms are all exponentials with no delay.</param>
    /// <param name="factorFirst">Whether the factor's coordinates come first, and not last.</param>
    public DenseLayout(ParameterMap map, bool factorFirst)
    {
        (_map, int[] slots) = (map, [.. Enumerable.Range(0, map.Slots.Length)]);
        int[] rates = [.. Enumerable.Range(0, map.EffectsOn(0).Length)],
            factor = [.. Enumerable.Range(map.FactorStart, map.Size - map.FactorStart)],
            terms = [.. slots.Select(slot => map.CoordinateOf(slot, 0)), .. slots.Select(slot => map.CoordinateOf(slot, 1))];
        Coordinates = factorFirst ? [.. factor, .. rates, .. terms] : [.. rates, .. terms, .. factor];
        _held = new double[Coordinates.Length];
        foreach (int slot in slots)
        {
            int weight = (factorFirst ? factor.Length : 0) + rates.Length + slot;
            (_held[weight], _held[weight + slots.Length]) = (map.Slots[slot].Spec.Weight ?? 0, Math.Log(map.Slots[slot].Spec.Decay ?? 1));
        }
    }

    /// <summary>For each entry, its coordinate, or −1 if the spec holds it.</summary>
    public int[] Coordinates { get; }

    public double[] Expand(double[] x)
    {
        double[] dense = [.. _held];
        for (int entry = 0; entry < dense.Length; entry++)
        {
            dense[entry] = Coordinates[entry] < 0 ? dense[entry] : x[Coordinates[entry]];
        }

        return dense;
    }

    /// <summary>The coordinates of a dense vector, within their bounds. A shared decay takes its first entry.</summary>
    public double[] Compress(double[] dense)
    {
        double[] x = new double[_map.Size];
        for (int entry = dense.Length - 1; entry >= 0; entry--)
        {
            if (Coordinates[entry] is >= 0 and int coordinate)
            {
                x[coordinate] = _map.Coordinates[coordinate].Clamp(dense[entry]);
            }
        }

        return x;
    }
}
