using Hawkline.Models.Kernels;

namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>
/// The sufficient statistics of least squares, for an intensity that is a linear combination of the baseline's basis and then the features.
/// With coefficients c, ∫ λ² is c′ Gram c, and the sum of λ over a type's events is c′ AtEvents.
/// </summary>
internal sealed class FeatureSums
{
    private readonly Channels _channels;
    private readonly BaselineBasis _basis;

    /// <summary>Starts with the basis alone.</summary>
    public FeatureSums(Channels channels, BaselineBasis basis, int features)
    {
        (_channels, _basis, Size) = (channels, basis, basis.Size + features);
        Gram = new double[checked(Size * Size)];
        AtEvents = Array.ConvertAll(channels.Data.Types, _ => new double[Size]);
        foreach ((int row, int column, double integral) in basis.Products())
        {
            Gram[(row * Size) + column] = integral;
        }
    }

    public int Size { get; }

    /// <summary>The integral over the observed time of each product of two functions, row by row.</summary>
    public double[] Gram { get; }

    /// <summary>
    /// For each type, each function's sum over its events. The features' sums exist only for types that have a channel of unit weights.
    /// </summary>
    public double[][] AtEvents { get; }

    /// <summary>A feature's integrals against the basis, and after them against the features.</summary>
    public Span<double> Row(int feature) => Gram.AsSpan((_basis.Size + feature) * Size, Size);

    /// <summary>
    /// Adds the integral, after one end of a piece, of the earlier events' contribution times the basis. The sign is 1 at the piece's start
    /// and −1 at its end.
    /// </summary>
    public void AddTail(int feature, int label, double sign, Wave edge, Wave tail) => _basis.Add(Row(feature), label, sign, edge * tail);

    /// <summary>Completes the sums with the basis at the events, and each event's integral against the basis over all lags.</summary>
    /// <param name="features">Each one's channel, and the integral over all lags of its density times the wave.</param>
    public FeatureSums Finish((int Channel, Wave Integral)[] features)
    {
        BasisSums events = _channels.SumsOf(_basis);
        for (int type = 0; type < AtEvents.Length; type++)
        {
            events.OfTypes[type].CopyTo(AtEvents[type], 0);
        }

        for (int feature = 0; feature < features.Length; feature++)
        {
            Span<double> row = Row(feature);
            for (int label = 0; label < _basis.Pieces.Labels; label++)
            {
                _basis.Add(row, label, 1, events.OfChannels[features[feature].Channel, label] * features[feature].Integral);
            }

            for (int function = 0; function < _basis.Size; function++)
            {
                Gram[(function * Size) + _basis.Size + feature] = row[function];
            }
        }

        return this;
    }
}

/// <summary>A function of time: the sum over a channel's earlier events of weight × density(lag − delay).</summary>
internal sealed record Feature(int Channel, Kernel Shape, double Delay = 0);
