using Hawkline.Estimation.Free;
using Hawkline.Estimation.Likelihood;
using Hawkline.Events;
using Hawkline.Models.Kernels;
using Hawkline.Models.Specs;
using Hawkline.Text;

namespace Hawkline.Estimation.Squares;

/// <summary>How a fit by least squares begins, whether it is exact or stochastic.</summary>
internal static class SquaresFit
{
    /// <summary>Each target's coordinates, once the spec is known to have a least-squares objective.</summary>
    public static FreeIntensity[] Begin(string method, ModelSpec spec, IReadOnlyList<EventSeries> episodes, FitOptions options)
    {
        if (spec.Factor is { } factor)
        {
            throw Refusal(
                method,
                spec,
                "it has a factor",
                factor.Kind is "bins" or "linear" or "positive"
                    ? "--method alternating or --method mle"
                    : "--method mle, or a model with no factor, such as std-3"
            );
        }

        if (spec.Terms.Any(term => term.Kind == GammaKernel.Definition && term.Held[0] <= 0.5))
        {
            throw Refusal(method, spec, "the square of a gamma density of shape 0.5 or less has no integral", "--method mle");
        }

        var data = new FitData(spec, episodes);
        if (options.Start is not null)
        {
            Starts.Check(data, options.Start);
        }

        return [.. data.Types.Select((_, type) => new FreeIntensity(data, type))];
    }

    public static InputException Refusal(string method, ModelSpec spec, string cause, string mend) =>
        new($"--method {method} does not apply to {Words.Quote(spec.ToString())}, since {cause}. Use {mend}.");
}
