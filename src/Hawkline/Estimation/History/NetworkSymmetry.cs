using System.Runtime.CompilerServices;
using Hawkline.Events.Symmetry;
using Hawkline.Models.History;
using Hawkline.Numerics;

namespace Hawkline.Estimation.History;

/// <summary>
/// Keeps a network's weights such that exchanging buying and selling in its inputs exchanges them in its outputs. The second half of each
/// hidden layer is the image of the first. Averaging a gradient with its image is the same as training on the data and its mirror image.
/// </summary>
internal sealed class NetworkSymmetry
{
    private readonly (int Image, float Sign)[] _inputs;
    private readonly int[] _results;

    /// <exception cref="InputException">A kind, a label or a column lacks its opposite.</exception>
    public NetworkSymmetry(HistoryNetwork network, Mirror mirror)
    {
        HistoryInputs inputs = network.Inputs;
        Types = [.. network.Types.Select(type => network.Types.ToList().IndexOf(mirror.Opposite(type)))];
        int[] kinds =
        [
            .. inputs.KindColumn is { } name ? mirror.Labels(name, inputs.Kinds) : Types,
            inputs.Kinds.Count,
            inputs.Kinds.Count + 1,
        ];
        Outputs = Array.ConvertAll(network.Outputs, output => Array.IndexOf(network.Outputs, (kinds[output.Kind], Types[output.Type])));
        _results =
        [
            .. Enumerable.Range(0, network.Knots * Outputs.Length).Select(at => at - (at % Outputs.Length) + Outputs[at % Outputs.Length]),
        ];

        List<(int, float)> images = [];
        void Add(IEnumerable<int> order, int width = 1, int? first = null, float sign = 1) =>
            images.AddRange([
                .. order.SelectMany(image => Enumerable.Range((first ?? images.Count) + (image * width), width)).Select(at => (at, sign)),
            ]);
        Add(kinds[..(inputs.KindCount + 1)], HistoryInputs.Scales);
        for (int latest = 0; latest < HistoryInputs.Latest; latest++)
        {
            Add(kinds[..inputs.KindCount]);
        }

        Add([0], HistoryInputs.Latest);
        HistoryColumn[] numeric = [.. inputs.Columns.Where(column => column.Labels is null)];
        (int start, (int Column, double Sign)[] others) = (images.Count, mirror.Numbers(numeric.Select(column => column.Name)));
        foreach (HistoryColumn column in inputs.Columns)
        {
            if (column.Labels is { } labels)
            {
                Add(mirror.Labels(column.Name, labels));
                continue;
            }

            (int other, double sign) = others[Array.IndexOf(numeric, column)];
            int first = start + inputs.Columns.TakeWhile(each => each != numeric[other]).Sum(each => each.Size);
            Add([0], HistoryColumn.Values, first, (float)sign);
            Add([0], column.Size - HistoryColumn.Values, first + HistoryColumn.Values);
        }

        _inputs = [.. images, (images.Count, 1)];
    }

    /// <summary>Each type's image.</summary>
    public int[] Types { get; }

    /// <summary>Each output's image.</summary>
    public int[] Outputs { get; }

    /// <summary>An input's image, and whether it changes sign.</summary>
    public (int Image, float Sign) OfInput(int input) => _inputs[input];

    /// <summary>Replaces each layer's weights, or their gradient, by the mean of them and their image.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Impose(FloatMatrix[] layers)
    {
        foreach ((int index, FloatMatrix layer) in layers.Index())
        {
            (int units, int half, int[]? results) = (layer.Rows - 1, layer.Columns / 2, index == layers.Length - 1 ? _results : null);
            for (int row = 0; row <= units; row++)
            {
                (int image, float sign) = index == 0 ? _inputs[row] : (row == units ? row : (row + (units / 2)) % units, 1);
                float* own = layer.At(row),
                    other = layer.At(image);
                for (int column = 0, end = image < row ? 0 : layer.Columns; column < end; column++)
                {
                    int opposite = results is null ? (column < half ? column + half : column - half) : results[column];
                    float mean = 0.5f * (own[column] + (sign * other[opposite]));
                    own[column] = mean;
                    other[opposite] = sign * mean;
                }
            }
        }
    }
}
