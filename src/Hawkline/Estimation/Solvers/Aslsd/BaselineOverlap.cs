using System.Runtime.CompilerServices;
using Hawkline.Estimation.Objectives.Squares;
using Hawkline.Events;
using Hawkline.Models.Kernels;

namespace Hawkline.Estimation.Solvers.Aslsd;

/// <summary>
/// The overlap ∫ density(t − event) × baseline(t) dt over the observed time: K in Labyad's thesis. It is in closed form for any density
/// against a few constant rates and for an exponential against a line or a cosine, and is otherwise estimated from one random lag.
/// </summary>
internal sealed class BaselineOverlap(BaselineBasis basis)
{
    /// <summary>Where a density covers more pieces than this, as under a baseline by state, a random lag costs less.</summary>
    private const int MostPieces = 16;

    /// <summary>The derivatives in the baseline's coefficients, so far.</summary>
    public double[] Gradient { get; } = new double[basis.Size];

    /// <summary>Returns the overlap, and adds multiples of its derivatives to the component's and to <see cref="Gradient"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Of(Component term, int episode, double time, double scale)
    {
        (Interval Span, int Label)[] pieces = basis.Pieces.Of[episode];
        (int first, int last) =
            pieces.Length == 1 ? (0, 0) : (basis.Pieces.IndexAt(episode, time + term.Low), basis.Pieces.IndexAt(episode, time + term.High));
        if (basis.IsSmooth ? term.Shape is not ExpKernel : last - first >= MostPieces)
        {
            return Sampled(term, episode, time, scale);
        }

        double sum = 0;
        for (int at = first; at <= last; at++)
        {
            (Interval span, int label) = pieces[at];
            sum +=
                Beyond(term, episode, time, span.From - time - term.Delay, label, scale)
                - Beyond(term, episode, time, span.To - time - term.Delay, label, -scale);
        }

        return sum;
    }

    /// <summary>Returns the baseline at a scored event, and adds a multiple of its derivatives.</summary>
    public double AtEvent(int episode, double time, int row, double scale)
    {
        int label = basis.Pieces.Labels == 1 ? 0 : basis.Pieces.Of[episode][basis.Pieces.IndexOf(episode, time, row)].Label;
        return Add(label, basis.At(episode, time), scale);
    }

    private double Add(int label, Wave wave, double scale)
    {
        basis.Add(Gradient, label, scale, wave);
        return basis.Rate(label, wave);
    }

    /// <summary>The overlap from a lag on, if this label's baseline held for ever.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Beyond(Component term, int episode, double time, double lag, int label, double scale)
    {
        if (lag + term.Delay >= term.High)
        {
            return 0;
        }

        if (basis.IsSmooth)
        {
            double decay = ((ExpKernel)term.Shape).Decay;
            lag = Math.Max(lag, 0);
            Wave start = Math.Exp(-decay * lag) * basis.At(episode, time + term.Delay + lag);
            double rate = Add(label, start * Wave.OfExponential(basis.Frequency, decay, 0), scale);
            term.ShapeGradient[0] +=
                scale * (((rate - basis.Rate(label, start * Wave.OfExponential(basis.Frequency, decay, 1))) / decay) - (lag * rate));
            return rate;
        }

        double left = lag > 0 ? 1 - term.Shape.IntegralGradient(lag, term.Scratch) : 1;
        if (lag > 0)
        {
            term.AddScratch(-scale * basis.Coefficients[label]);
        }

        Gradient[label] += scale * left;
        return basis.Coefficients[label] * left;
    }

    /// <summary>
    /// Labyad's proposition 4.4.3. The gradient of a log-density has mean zero, so the baseline at the event is a control variate:
    /// subtracting it leaves the estimate unbiased, and removes nearly all its variance.
    /// </summary>
    private double Sampled(Component term, int episode, double time, double scale)
    {
        (Interval Span, int Label)[] pieces = basis.Pieces.Of[episode];
        double at = time + term.Delay + term.Draws.Next();
        (Interval span, int label) = pieces[basis.Pieces.IndexAt(episode, at)];
        double rate = at > span.From && at <= span.To ? Add(label, term.Draws.Weight * basis.At(episode, at), scale) : 0,
            control =
                time < pieces[0].Span.From ? 0 : basis.Rate(pieces[basis.Pieces.IndexAt(episode, time)].Label, basis.At(episode, time));
        term.Draws.AddScore(scale * (rate - (term.Draws.Weight * control)), term.ShapeGradient);
        return rate;
    }
}
