using Hawkline.Estimation;
using Hawkline.Estimation.Free;
using Hawkline.Estimation.Squares;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Kernels;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Squares;

public sealed class ExactSquaresTests
{
    [Theory]
    [InlineData("kernel=none baseline=cosine")]
    [InlineData("kernel=2*exp")]
    [InlineData("kernel=exp kernel-state=state baseline=state(lot)")]
    [InlineData("kernel=exp baseline=cosine marks=perceptron(u,v)")]
    [InlineData("kernel=exp baseline=linear marks=categorical(lot) cross=none")]
    [InlineData("kernel=exp(delay=0.05)+gauss baseline=steps(3)")]
    [InlineData("kernel=grid(uniform,4,0,2) baseline=state(lot) kernel-state=lot")]
    [InlineData("kernel=grid(gauss,5,10us,3,log) baseline=linear")]
    [InlineData("kernel=powerlaw baseline=cosine marks=categorical(lot)")]
    [InlineData("kernel=gamma+triangular cross=none")]
    [InlineData("kernel=truncated-powerlaw+rayleigh(delay=0.1) baseline=steps(7) cross=none")]
    public void TheObjectiveIsTheScorers(string spec)
    {
        EventSeries[] episodes = Points.Episodes(600);
        FreeIntensity[] frees = Points.Frees(spec, episodes);
        TypeIntensity[] intensities = Array.ConvertAll(frees, Points.Any);
        var model = new HawkesModel(intensities, frees[0].Data.States is null ? null : Transitions.Estimate(frees[0].Data, out _));

        double scored = Make.Score(model, episodes).LeastSquares;
        foreach (int bits in spec == "kernel=2*exp" ? [128, 256, 512] : new[] { 256 })
        {
            Check.Close(scored, SquaresPass.Objective(frees[0].Data, intensities, Check.Machine(bits)), 1e-7);
        }
    }

    [Fact]
    public void AUsersOwnKernelHasTheScorersObjective()
    {
        EventSeries[] episodes = Points.Episodes(300);
        FreeIntensity[] frees = Points.Frees("std-1", episodes);
        TypeIntensity[] intensities =
        [
            .. frees
                .Select(Points.Any)
                .Select(each => new TypeIntensity(
                    each.Type,
                    each.Baseline,
                    [each.Kernels[0], new KernelTerm("b", 0.3, Shapes.All[8], delay: 0.1)]
                )),
        ];

        Check.Close(
            Make.Score(new HawkesModel(intensities), episodes).LeastSquares,
            SquaresPass.Objective(frees[0].Data, intensities, Check.Machine()),
            1e-7
        );
    }

    [Theory]
    [InlineData("kernel=2*exp baseline=steps(3)", true)]
    [InlineData("kernel=exp baseline=linear marks=categorical(lot) kernel-state=state", true)]
    [InlineData("kernel=exp baseline=state(state)", true)]
    [InlineData("kernel=exp baseline=cosine marks=perceptron(u,v)", false)]
    [InlineData("kernel=grid(gauss,2,0.1,1) baseline=cosine marks=perceptron(v) cross=none", false)]
    public void DerivativesMatchDifferences(string spec, bool exactHessian)
    {
        FreeIntensity free = Points.Frees(spec, Points.Episodes(240))[1];
        var pass = new SquaresPass(free.Data, free.Target, Check.Machine());
        SquaresPoint At(TypeIntensity each) =>
            pass.Run(each, decays: !free.Slots[0].Spec.IsFixedShape, impacts: true).At(each, free.Target);
        TypeIntensity intensity = Points.Any(free);
        (SquaresPoint point, int[] moved) = (At(intensity), Points.Free(free, intensity));
        foreach (int row in moved)
        {
            (SquaresPoint above, SquaresPoint below) = (At(Points.Moved(intensity, row, 1e-5)), At(Points.Moved(intensity, row, -1e-5)));
            Check.Close((above.Value - below.Value) / 2e-5, point.Gradient[row], 1e-6, $"slope {row}");
            foreach (int column in exactHessian ? moved : [])
            {
                Check.Close(
                    (above.Gradient[column] - below.Gradient[column]) / 2e-5,
                    point.Hessian[(row * point.Gradient.Length) + column],
                    1e-6,
                    $"cell {row}, {column}"
                );
            }
        }
    }
}
