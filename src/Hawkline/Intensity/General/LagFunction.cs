using Hawkline.Models.Kernels;

namespace Hawkline.Intensity.General;

/// <summary>
/// What one event gives at a later time, through terms that share a delay: their density, or else their tail, which is the mass
/// still to come. Its first channel is the value, and the others are its derivatives in some parameters of a single term.
/// </summary>
internal sealed class LagFunction
{
    private readonly (double Weight, Kernel Shape, double Onset, double Reach)[] _terms;
    private readonly int[] _parameters;
    private readonly double[] _gradient;

    /// <param name="terms">At least one. All have the same delay.</param>
    /// <param name="tail">Whether it is the tail.</param>
    /// <param name="parameters">Indexes among the shape's parameters, where the one past them is the delay.</param>
    public LagFunction(IReadOnlyList<KernelTerm> terms, bool tail, params int[] parameters)
    {
        _terms = [.. terms.Select(term => (term.Weight, term.Shape, term.Shape.Onset, term.Shape.Reach))];
        (IsTail, Delay, _parameters, _gradient) = (tail, terms[0].Delay, parameters, new double[terms[0].Shape.Values.Count + 1]);
        (Start, End) = (tail ? -Delay : _terms.Min(term => term.Onset), _terms.Max(term => term.Reach));
        Breaks = [.. terms.SelectMany(term => term.Shape.Breaks).Append(0).Distinct().Order()];
    }

    public bool IsTail { get; }

    /// <summary>The terms' delay. All other lags of this class are counted from its end.</summary>
    public double Delay { get; }

    /// <summary>Before this lag it is zero.</summary>
    public double Start { get; }

    /// <summary>From this lag on it is zero.</summary>
    public double End { get; }

    /// <summary>The lags at which the value or its derivative jumps, in rising order from zero.</summary>
    public double[] Breaks { get; }

    /// <summary>Whether each term, of weight 1, has a channel of its own. Several shapes then share one pass over the data.</summary>
    public bool HasChannelPerTerm { get; init; }

    public int Channels => HasChannelPerTerm ? _terms.Length : 1 + _parameters.Length;

    /// <summary>The decay, if it is a single exponential with no delay.</summary>
    public double? Decay => _terms is [{ Shape: ExpKernel only }] && Delay == 0 && _parameters is [] or [0] ? only.Decay : null;

    /// <summary>The total weight.</summary>
    public double Weight => _terms.Sum(term => term.Weight);

    /// <summary>The lags, in rising order, at which a term's mass begins or ends.</summary>
    public IEnumerable<double> Ends => _terms.SelectMany(term => new[] { term.Onset, term.Reach }).Concat(Breaks).Distinct().Order();

    /// <summary>The largest ratio of a term's last lag to its smooth width there. It is large for a narrow peak at a long lag.</summary>
    public double Sharpness => _terms.Max(term => double.IsFinite(term.Reach) ? term.Reach / term.Shape.SmoothWidth(term.Reach) : 0);

    /// <summary>A lag below which no term has more than this share of its mass.</summary>
    public double Shortest(double share) => _terms.Min(term => term.Shape.Quantile(share));

    /// <summary>How long a span of lags between these two can be interpolated. Zero if there is a break between them.</summary>
    public double SmoothWidth(double low, double high)
    {
        foreach (double edge in Breaks)
        {
            if (edge >= low && edge <= high)
            {
                return 0;
            }
        }

        double width = double.PositiveInfinity;
        foreach ((_, Kernel shape, double onset, double reach) in _terms)
        {
            width = high > onset && low < reach ? Math.Min(width, shape.SmoothWidth(Math.Max(low, onset))) : width;
        }

        return width;
    }

    /// <summary>Writes every channel.</summary>
    public void Evaluate(double lag, Span<double> channels)
    {
        if (_parameters.Length == 0)
        {
            channels[..Channels].Clear();
            for (int term = 0; term < _terms.Length; term++)
            {
                (double weight, Kernel shape, double onset, double reach) = _terms[term];
                double value =
                    lag >= reach ? 0
                    : lag < onset ? (IsTail ? 1 : 0)
                    : IsTail ? 1 - shape.Integral(lag)
                    : shape.Density(lag);
                channels[HasChannelPerTerm ? term : 0] += weight * value;
            }

            return;
        }

        (double size, Kernel only, _, _) = _terms[0];
        channels[0] = size * (IsTail ? 1 - only.IntegralGradient(lag, _gradient) : only.Gradient(lag, _gradient));
        for (int at = 0; at < _parameters.Length; at++)
        {
            // The tail is 1 − integral, and the lag is time − delay, so each of the two flips the sign.
            channels[1 + at] = (IsTail == (_parameters[at] == _gradient.Length - 1) ? size : -size) * _gradient[_parameters[at]];
        }
    }
}
