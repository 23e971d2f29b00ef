using Hawkline.Diagnostics;
using Hawkline.Estimation.Free;
using Hawkline.Estimation.Uncertainty;
using Hawkline.Models;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Estimation.General;

/// <summary>Carries the covariance of one target's coordinates over to the parameters of its model file.</summary>
internal sealed class GeneralErrors
{
    /// <summary>Such a parameter converges faster than the root of the number of events, and not to a normal law.</summary>
    private const string MovesJump = "moves a jump";

    private readonly FreeIntensity _free;
    private readonly double[] _x;
    private readonly Covariance _covariance;

    public GeneralErrors(GeneralProblem problem, double[] x, StandardErrors kind, Machine machine)
    {
        (_free, _x) = (problem.Free, x);
        bool[] moves =
        [
            .. _free.Coordinates.Select((each, index) => each.Motion != Motion.Jump && x[index] > each.Low && x[index] < each.High),
        ];
        double[] information = problem.Examine(x).Information;
        _covariance = new Covariance(
            information,
            moves,
            kind == StandardErrors.Sandwich ? problem.ScorePairs(x) : null,
            machine.Cancellation
        );
    }

    public TypeIntensity Mark(TypeIntensity intensity) =>
        TypeIntensity.Of(intensity.Type, [.. intensity.Parts.Select((part, index) => part.WithErrors(Errors(index, part)))]);

    /// <inheritdoc cref="NormError"/>
    public double OfNorm(KernelKey kernel, double lag)
    {
        (double norm, double[] gradient) = (0, new double[_free.Size]);
        for (int part = 1; part <= _free.Slots.Length; part++)
        {
            if (_free.Part(part, _x) is KernelTerm { Weight: > 0 } term && (term.Source, term.State) == (kernel.Source, kernel.State))
            {
                double[] slopes = new double[term.Shape.Values.Count + 1];
                double share = term.Shape.IntegralGradient(lag - term.Delay, slopes);
                slopes[^1] *= -1;
                norm += term.Weight * share;
                _free.Pull(part, _x, [share, .. slopes.Select(slope => term.Weight * slope)], gradient);
            }
        }

        return _covariance.StandardError(gradient) / norm;
    }

    private IEnumerable<(string, double?, string?)> Errors(int index, ModelPart part)
    {
        (IReadOnlyList<string> names, IReadOnlyList<double> values) = (part.ParameterNames, part.ParameterValues);
        foreach (
            IGrouping<int, (int Coordinate, Effect Effect)> effects in _free
                .EffectsOn(index)
                .GroupBy(each => each.Effect.Parameter)
                .OrderBy(each => each.Key)
        )
        {
            (string name, double value, int first) = (names[effects.Key], values[effects.Key], effects.First().Coordinate);
            Coordinate coordinate = _free.Coordinates[first];
            if (coordinate.IsGauge && effects.Count() == 1)
            {
                continue;
            }

            bool known =
                effects.Any(each => _covariance.IsFree(each.Coordinate))
                && !(coordinate.IsLog && double.IsNaN(_covariance.OfLogarithm(first)));
            bool idle = part is KernelTerm { Weight: 0 } && effects.Key > 0,
                atBound = !idle && coordinate.Low < coordinate.High && (_x[first] <= coordinate.Low || _x[first] >= coordinate.High);
            yield return coordinate.Motion == Motion.Jump && !idle
                ? (name, null, MovesJump)
                : ErrorNotes.Mark(name, value, known ? _covariance.StandardError(Gradient(effects, value)) : double.NaN, atBound);
        }
    }

    /// <summary>A rate or a weight of the file also carries the scale that an exponential factor's centres give it.</summary>
    private double[] Gradient(IEnumerable<(int Coordinate, Effect Effect)> effects, double value)
    {
        double[] gradient = new double[_free.Size];
        bool scaled = _free.Factor is not null && _free.Coordinates[effects.First().Coordinate].Motion == Motion.Linear;
        foreach ((int index, Effect effect) in effects)
        {
            gradient[index] =
                effect.Slope
                * _free.Coordinates[index].SlopeAt(_x[index])
                * (scaled ? _free.Factor!.Scale(_x.AsSpan(_free.FactorStart)) : 1);
        }

        foreach ((int index, double centre) in (scaled ? _free.Factor!.ScaleCentres : []).Index())
        {
            gradient[_free.FactorStart + index] = -centre * value;
        }

        return gradient;
    }
}
