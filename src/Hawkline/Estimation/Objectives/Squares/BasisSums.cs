using System.Runtime.CompilerServices;
using Hawkline.Events;

namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>A baseline's basis, summed over the scored events. The sums depend on its pieces and its frequency alone.</summary>
internal sealed class BasisSums
{
    private readonly Channels _channels;
    private readonly BaselineBasis _basis;

    public BasisSums(Channels channels, BaselineBasis basis)
    {
        (_channels, _basis) = (channels, basis);
        OfTypes = Array.ConvertAll(channels.Data.Types, _ => new double[basis.Size]);
        OfChannels = new Wave[channels.Items.Length, basis.Pieces.Labels];
        for (int episode = 0; episode < basis.Pieces.Of.Length; episode++)
        {
            foreach ((Interval span, int label) in basis.Pieces.Of[episode])
            {
                AddTypes(episode, span, label);
                AddChannels(episode, span, label);
            }
        }
    }

    /// <summary>For each type, each function's sum.</summary>
    public double[][] OfTypes { get; }

    /// <summary>By channel and label, the sum of weight × wave.</summary>
    public Wave[,] OfChannels { get; }

    public bool Serves(BaselineBasis basis) => basis.Pieces == _basis.Pieces && basis.Frequency == _basis.Frequency;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTypes(int episode, Interval span, int label)
    {
        EventSeries series = _channels.Data.Episodes[episode];
        ReadOnlySpan<short> types = series.Codes;
        for (int row = span.FirstRow; row < span.EndRow; row++)
        {
            if (types[row] >= 0 && _basis.IsSmooth)
            {
                _basis.Add(OfTypes[types[row]], label, 1, _basis.At(episode, series.Times[row]));
            }
            else if (types[row] >= 0)
            {
                OfTypes[types[row]][label]++;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddChannels(int episode, Interval span, int label)
    {
        ReadOnlySpan<double> times = _channels.Data.Episodes[episode].Times;
        for (int channel = 0; channel < _channels.Items.Length; channel++)
        {
            (int first, int end) = _channels.Positions(channel, episode, span.FirstRow, span.EndRow);
            (_, int group, double[]? weights) = _channels.Items[channel];
            bool counted = weights is null && !_basis.IsSmooth;
            var sum = new Wave(counted ? end - first : 0, 0, 0);
            for (int at = first; at < end && !counted; at++)
            {
                sum += (weights?[at] ?? 1) * _basis.At(episode, times[_channels.Data.Sources.Rows[group][at]]);
            }

            OfChannels[channel, label] += sum;
        }
    }
}
