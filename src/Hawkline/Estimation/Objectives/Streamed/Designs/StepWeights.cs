using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Hawkline.Estimation.Objectives.Streamed.Steps;

namespace Hawkline.Estimation.Objectives.Streamed.Designs;

/// <summary>
/// Four weights for each step of a block, side by side, and then their running totals. The weight of a run of steps is one difference
/// of totals, whatever its length.
/// </summary>
internal sealed class StepWeights
{
    public const int Lanes = 4;

    private static readonly double[] AllOnes = [.. Enumerable.Repeat(1.0, BlockShape.MostSteps)],
        Zeros = new double[BlockShape.MostSteps];

    private readonly Vector256<double>[] _totals = new Vector256<double>[BlockShape.MostSteps + 1];

    public static ReadOnlySpan<double> Ones => AllOnes;

    /// <summary>A zero, and then the total up to and including each step.</summary>
    public ReadOnlySpan<Vector256<double>> Totals => _totals;

    /// <summary>One step's weight, before <see cref="Total"/>.</summary>
    public ref double At(int step, int lane) =>
        ref MemoryMarshal.Cast<Vector256<double>, double>(_totals.AsSpan())[(Lanes * (step + 1)) + lane];

    public void Clear(int steps) => _totals.AsSpan(0, steps + 1).Clear();

    /// <summary>Sets a lane to start − end for each step. Ends that are left out are zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(int lane, ReadOnlySpan<double> starts, ReadOnlySpan<double> ends)
    {
        Span<double> cells = MemoryMarshal.Cast<Vector256<double>, double>(_totals.AsSpan())[(Lanes + lane)..];
        ends = ends.IsEmpty ? Zeros : ends;
        for (int step = 0; step < starts.Length; step++)
        {
            cells[Lanes * step] = starts[step] - ends[step];
        }
    }

    /// <summary>Turns the weights into totals. Only the steps in [from, to) count, each multiplied by its mask.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Total(int from, int to, ReadOnlySpan<double> mask)
    {
        Clear(from);
        (Vector256<double>[] totals, Vector256<double> total) = (_totals, default);
        for (int step = from; step < to; step++)
        {
            totals[step + 1] = total += totals[step + 1] * mask[step];
        }

        totals.AsSpan(to + 1, mask.Length - to).Fill(totals[to]);
    }
}
