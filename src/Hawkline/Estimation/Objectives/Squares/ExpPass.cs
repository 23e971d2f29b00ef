using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>
/// RecExp: the sums of least squares for exponential features. A feature of decay β comes in orders n, each the sum over its channel's
/// earlier events of weight × β (βu)ⁿ exp(−βu); orders 1 and 2 give the derivatives in the decay. Between events the product of two
/// features only decays, so its integral follows from its jumps and its two ends, and each feature is needed only there.
/// </summary>
internal sealed class ExpPass
{
    private readonly Channels _channels;
    private readonly BaselineBasis _basis;
    private readonly (int Channel, double Decay)[] _features;
    private readonly int _orders;
    private readonly FeatureSums _sums;

    /// <summary>For each feature and order, the integral over all lags of its density times the wave.</summary>
    private readonly Wave[] _integrals;

    private ExpPass(Channels channels, BaselineBasis basis, (int Channel, double Decay)[] features, int orders)
    {
        (_channels, _basis, _features, _orders, _integrals) = (channels, basis, features, orders, new Wave[features.Length * orders]);
        _sums = new FeatureSums(channels, basis, _integrals.Length);
        for (int place = 0; place < _integrals.Length; place++)
        {
            _integrals[place] = Wave.OfExponential(basis.Frequency, features[place / orders].Decay, place % orders);
        }
    }

    /// <summary>The sums, in which each feature's orders follow one another.</summary>
    /// <param name="channels">The events.</param>
    /// <param name="basis">The baseline's functions.</param>
    /// <param name="features">Each one's channel and decay.</param>
    /// <param name="orders">1 or 3.</param>
    /// <param name="along">Follows those features and orders along the events.</param>
    public static FeatureSums Run(
        Channels channels,
        BaselineBasis basis,
        (int Channel, double Decay)[] features,
        int orders,
        IExpFeatures along
    )
    {
        var pass = new ExpPass(channels, basis, features, orders);
        double[] values = new double[features.Length * orders];
        foreach (PieceEdge edge in PieceEdge.Of(channels, basis.Pieces))
        {
            along.MoveTo(edge, values);
            pass.AddEdge(edge, values);
        }

        pass.Integrate(along);
        return pass._sums.Finish([.. pass._integrals.Select((whole, place) => (features[place / orders].Channel, whole))]);
    }

    /// <summary>The features' products with each other count only at an outer edge, since they cancel where two pieces meet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddEdge(in PieceEdge edge, double[] values)
    {
        (Wave wave, double sign) = (_basis.At(edge.Episode, edge.Time), edge.IsEnd ? -1 : 1);
        for (int place = 0; place < values.Length; place++)
        {
            (int feature, int order) = Math.DivRem(place, _orders);
            for (int lower = 0; lower <= order; lower++)
            {
                double binomial = order == 2 && lower == 1 ? 2 : 1,
                    scale = sign * binomial * values[place - lower] / _features[feature].Decay;
                _sums.AddTail(place, edge.Label, scale, wave, _integrals[place - order + lower]);
            }

            if (edge.IsOuter)
            {
                Spans.AddScaled(_sums.Row(place)[_basis.Size..], sign * values[place], values);
            }
        }
    }

    /// <summary>With X′(n) = −β X(n) + nβ X(n − 1), each integral follows from the ends, the jumps, and those of lower order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Integrate(IExpFeatures along)
    {
        (int channels, int places) = (_channels.Items.Length, _integrals.Length);
        double[] atEvents = new double[channels * places];
        for (int cell = 0; cell < atEvents.Length; cell++)
        {
            (int channel, int place) = Math.DivRem(cell, places);
            atEvents[cell] = along.SumAtEvents(channel, place);
            _sums.AtEvents[_channels.Items[channel].Type][_basis.Size + place] +=
                _channels.Items[channel].Weights is null ? atEvents[cell] : 0;
        }

        for (int row = 0; row < places; row++)
        {
            ((int a, double alpha), int i) = (_features[row / _orders], row % _orders);
            Span<double> cells = _sums.Row(row)[_basis.Size..],
                above = _sums.Row(Math.Max(0, row - 1))[_basis.Size..];
            for (int column = 0; column < places; column++)
            {
                ((int b, double beta), int j) = (_features[column / _orders], column % _orders);
                double first = i > 0 ? i * above[column] : atEvents[(a * places) + column],
                    second = j > 0 ? j * cells[column - 1] : atEvents[(b * places) + row],
                    tied = i + j == 0 ? beta * _channels.Ties[(a * channels) + b] : 0;
                cells[column] = (cells[column] + (alpha * (first + tied)) + (beta * second)) / (alpha + beta);
            }
        }
    }
}

/// <summary>The values that <see cref="ExpPass"/> needs of its features. A place is feature × orders + order.</summary>
internal interface IExpFeatures
{
    /// <summary>Moves to the next edge, and writes the value there at each place.</summary>
    void MoveTo(in PieceEdge edge, Span<double> values);

    /// <summary>After the last edge, the sum over a channel's scored events of weight × the value at a place.</summary>
    double SumAtEvents(int channel, int place);
}
