using System.Runtime.CompilerServices;
using Hawkline.Estimation.Objectives.Streamed.Steps;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Streamed.Designs;

/// <summary>Σ weight × X X′ for columns of numbers, a tile of steps at a time.</summary>
internal sealed class DenseOuterSum(LinearDesign design, double constant, VectorWidth lanes) : IOuterSum
{
    private const int TileRows = 64;

    private readonly int _pitch = PitchOf(design);
    private readonly AlignedBuffer _tile = new(TileRows * PitchOf(design)),
        _product = new(PitchOf(design) * PitchOf(design));
    private readonly int[] _runs = new int[design.Size - 1];
    private readonly double[] _roots = new double[TileRows];

    public void Add(StepBlock block, ReadOnlySpan<ushort> steps, ReadOnlySpan<double> weights)
    {
        block.FirstRuns[..^1].CopyTo(_runs);
        for (int first = 0; first < steps.Length; first += TileRows)
        {
            int rows = Math.Min(TileRows, steps.Length - first);
            FillTile(block, steps.Slice(first, rows), weights.Slice(first, rows));
            AddTile(rows);
        }
    }

    public void MoveTo(double[] matrix, int width)
    {
        Span<double> product = _product.Span;
        for (int row = 0; row < design.Size; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                matrix[(row * width) + column] = matrix[(column * width) + row] = product[(row * _pitch) + column];
            }
        }

        product.Clear();
    }

    /// <summary>An odd number of cache lines, so that a tile's rows do not compete for the same place in the cache.</summary>
    private static int PitchOf(LinearDesign design) => 8 * (((design.Size + 7) / 8) | 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillTile(StepBlock block, ReadOnlySpan<ushort> steps, ReadOnlySpan<double> weights)
    {
        Span<double> tile = _tile.Span;
        ReadOnlySpan<ushort> ends = block.AllRunEnds;
        ReadOnlySpan<double> values = block.AllValues;
        for (int row = 0; row < steps.Length; row++)
        {
            _roots[row] = Math.Sqrt(weights[row]);
            tile[row * _pitch] = constant * _roots[row];
        }

        for (int column = 0; column < _runs.Length; column++)
        {
            (int run, double centre, double unit) = (_runs[column], design.Centres[column + 1], design.Units[column + 1]);
            for (int row = 0; row < steps.Length; row++)
            {
                while (ends[run] <= steps[row])
                {
                    run++;
                }

                tile[(row * _pitch) + column + 1] = (values[run] - centre) * unit * _roots[row];
            }

            _runs[column] = run;
        }
    }

    private unsafe void AddTile(int rows)
    {
        if (lanes == VectorWidth.Bits512)
        {
            LaneMath.AddProduct<Lanes512>(_tile.Pointer, _tile.Pointer, rows, _pitch, _product.Pointer);
        }
        else if (lanes == VectorWidth.Bits256)
        {
            LaneMath.AddProduct<Lanes256>(_tile.Pointer, _tile.Pointer, rows, _pitch, _product.Pointer);
        }
        else
        {
            LaneMath.AddProduct<Lanes128>(_tile.Pointer, _tile.Pointer, rows, _pitch, _product.Pointer);
        }

        GC.KeepAlive(this);
    }
}
