using Hawkline.Diagnostics;
using Hawkline.Estimation.Free;
using Hawkline.Estimation.Uncertainty;
using Hawkline.Models;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;

namespace Hawkline.Estimation.General;

/// <summary>Carries the covariance of one target's coordinates over to the parameters of its model file.</summary>
internal sealed class GeneralErrors(FreeIntensity free, double[] x, TypeErrors errors)
{
    /// <summary>Such a parameter converges faster than the root of the number of events, and not to a normal law.</summary>
    private const string MovesJump = "moves a jump";

    public GeneralErrors AsSandwich() => new(free, x, errors.AsSandwich());

    public TypeIntensity Mark(TypeIntensity intensity) =>
        TypeIntensity.Of(intensity.Type, [.. intensity.Parts.Select((part, index) => part.WithErrors(Errors(index, part)))]);

    /// <inheritdoc cref="NormError"/>
    public double OfNorm(KernelKey kernel, double lag)
    {
        (double norm, double[] gradient) = (0, new double[free.Size]);
        for (int part = 1; part <= free.Slots.Length; part++)
        {
            if (free.Part(part, x) is KernelTerm { Weight: > 0 } term && (term.Source, term.State) == (kernel.Source, kernel.State))
            {
                double[] slopes = new double[term.Shape.Values.Count + 1];
                double share = term.Shape.IntegralGradient(lag - term.Delay, slopes);
                slopes[^1] *= -1;
                norm += term.Weight * share;
                free.Pull(part, x, [share, .. slopes.Select(slope => term.Weight * slope)], gradient);
            }
        }

        return errors.Of(gradient.Index()) / norm;
    }

    private IEnumerable<(string, double?, string?)> Errors(int index, ModelPart part)
    {
        (IReadOnlyList<string> names, IReadOnlyList<double> values) = (part.ParameterNames, part.ParameterValues);
        foreach (
            IGrouping<int, (int Coordinate, Effect Effect)> effects in free
                .EffectsOn(index)
                .GroupBy(each => each.Effect.Parameter)
                .OrderBy(each => each.Key)
        )
        {
            (string name, double value, int first) = (names[effects.Key], values[effects.Key], effects.First().Coordinate);
            Coordinate coordinate = free.Coordinates[first];
            if (coordinate.IsGauge && effects.Count() == 1)
            {
                continue;
            }

            bool known =
                effects.Any(each => errors.IsFree(each.Coordinate))
                && !(coordinate.IsLog && double.IsNaN(errors.OfLogarithm(first)));
            bool idle = part is KernelTerm { Weight: 0 } && effects.Key > 0,
                atBound = !idle && coordinate.Low < coordinate.High && (x[first] <= coordinate.Low || x[first] >= coordinate.High);
            yield return coordinate.Motion == Motion.Jump && !idle
                ? (name, null, MovesJump)
                : ErrorNotes.Mark(name, value, known ? errors.Of(Gradient(effects, value).Index()) : double.NaN, atBound);
        }
    }

    /// <summary>A rate or a weight of the file also carries the scale that an exponential factor's centres give it.</summary>
    private double[] Gradient(IEnumerable<(int Coordinate, Effect Effect)> effects, double value)
    {
        double[] gradient = new double[free.Size];
        bool scaled = free.Factor is not null && free.Coordinates[effects.First().Coordinate].Motion == Motion.Linear;
        foreach ((int index, Effect effect) in effects)
        {
            gradient[index] =
                effect.Slope
                * free.Coordinates[index].SlopeAt(x[index])
                * (scaled ? free.Factor!.Scale(x.AsSpan(free.FactorStart)) : 1);
        }

        foreach ((int index, double centre) in (scaled ? free.Factor!.ScaleCentres(x.AsSpan(free.FactorStart)) : []).Index())
        {
            gradient[free.FactorStart + index] = -centre * value;
        }

        Uncentre(effects.First().Effect, value, gradient);
        return gradient;
    }

    /// <summary>A perceptron that loses its centres has another bias in the file, and its terms have other weights.</summary>
    private void Uncentre(Effect effect, double value, double[] gradient)
    {
        bool isWeight = free.Forms[effect.Part] is KernelTerm;
        if (
            effect.Parameter > 0
            || (isWeight ? free.ImpactPart(effect.Part - 1) : effect.Part) is not { } part
            || free.Forms[part] is not PerceptronImpact
            || free.Part(part, x) is not PerceptronImpact centred
            || FreeImpact.Uncentred(centred) is not { } plain
        )
        {
            return;
        }

        (double atCentre, double atZero) = (PerceptronImpact.Logistic(centred.Bias), PerceptronImpact.Logistic(plain.Bias));
        (double scale, double inBias, double inArgument) = isWeight
            ? (atZero / atCentre, value * (atCentre - atZero), value * (1 - atZero))
            : (1, 0, 1);
        for (int index = 0; index < gradient.Length; index++)
        {
            gradient[index] *= scale;
        }

        free.Pull(part, x, [inBias, .. centred.Centres.Values.Select(centre => -centre * inArgument)], gradient);
    }
}
