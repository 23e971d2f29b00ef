using Hawkline.Estimation.Objectives.Squares;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Results;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Squares;

public sealed class ExactSquaresTests
{
    [Theory]
    [InlineData("kernel=none baseline=cosine")]
    [InlineData("kernel=2*exp")]
    [InlineData("kernel=grid(exp,11,1us,3,log) kernel-state=state baseline=steps(3) marks=categorical(lot)")]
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
        ParameterMap[] maps = Points.Maps(spec, episodes);
        TypeIntensity[] intensities = Array.ConvertAll(maps, Points.Any);
        var model = new HawkesModel(
            intensities,
            UnscoredFit.Of([.. maps.Select(map => new TargetEstimate(map, map.Start(), true))], new()).Model.States
        );

        double scored = Make.Score(model, episodes).LeastSquares;
        foreach (int bits in spec.Contains("exp", StringComparison.Ordinal) ? [128, 256, 512] : new[] { 256 })
        {
            Check.Close(scored, SquaresPass.Objective(Points.Data(maps[0]), intensities, Check.Execution(bits)), 1e-7);
        }
    }

    /// <summary>The errors in each order are relative to the norms of the two features.</summary>
    [Theory]
    [InlineData("kernel=exp", 128)]
    [InlineData("kernel=exp kernel-state=state baseline=steps(3)", 256)]
    [InlineData("kernel=exp baseline=linear cross=none", 512)]
    public void TheTableGivesWhatAPassDoesAtEveryDecay(string spec, int bits)
    {
        ParameterMap map = Points.Maps(spec, Points.Episodes(9000))[1];
        (SquaresData data, TimeScales scales) = (new(map.Data, Check.Execution(bits)) { Tabulates = true }, map.Data.Scales);
        Baseline form = Points.Any(map).Baseline;
        (Channels channels, var basis) = (data.Unmarked(1), new BaselineBasis(data.Pieces(form), form));
        DecayTable table = data.Table(1, basis.Pieces);
        double Decay(int at) => Math.Exp(double.Lerp(scales.Slowest, scales.Fastest, at / 37.0));
        (int, double)[] features = [.. Enumerable.Range(0, 38).Select(at => (at % channels.Items.Length, Decay(at)))];
        FeatureSums exact = ExpPass.Run(channels, basis, features, 3, new OwnDecays(channels, features, 3, Check.Execution())),
            read = ExpPass.Run(channels, basis, features, 3, table.Read(features, 3));
        double[] worst = new double[3];
        for (int row = basis.Size; row < exact.Size; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                double Cell(FeatureSums sums, int i, int j) => sums.Gram[(i * sums.Size) + j];
                double size = Math.Sqrt(Cell(exact, row, row) * Cell(exact, column, column));
                int order = Math.Max((row - basis.Size) % 3, (column - basis.Size) % 3);
                worst[order] = Math.Max(worst[order], size > 0 ? Math.Abs(Cell(read, row, column) - Cell(exact, row, column)) / size : 0);
            }
        }

        Assert.True(worst is [< 1e-9, < 2e-8, < 1e-6], string.Join(' ', worst));
        Assert.Null(table.Read([(0, Math.Exp(scales.Slowest - 1))], 3));
    }

    [Fact]
    public void AUsersOwnKernelHasTheScorersObjective()
    {
        EventSeries[] episodes = Points.Episodes(300);
        ParameterMap[] maps = Points.Maps("std-1", episodes);
        TypeIntensity[] intensities =
        [
            .. maps.Select(Points.Any)
                .Select(each => new TypeIntensity(
                    each.Type,
                    each.Baseline,
                    [each.Kernels[0], new KernelTerm("b", 0.3, Shapes.All[8], delay: 0.1)]
                )),
        ];

        Check.Close(
            Make.Score(new HawkesModel(intensities), episodes).LeastSquares,
            SquaresPass.Objective(Points.Data(maps[0]), intensities, Check.Execution()),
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
        ParameterMap map = Points.Maps(spec, Points.Episodes(240))[1];
        var pass = new SquaresPass(Points.Data(map), map.Target, Check.Execution());
        SquaresPoint At(TypeIntensity each) => pass.Run(each, decays: !map.Slots[0].Spec.IsFixedShape, impacts: true).At(each, map.Target);
        TypeIntensity intensity = Points.Any(map);
        (SquaresPoint point, int[] moved) = (At(intensity), Points.Map(map, intensity));
        foreach (int row in moved)
        {
            (SquaresPoint above, SquaresPoint below) = (At(Points.Moved(intensity, row, 1e-5)), At(Points.Moved(intensity, row, -1e-5)));
            Check.Close((above.Value - below.Value) / 2e-5, point.Gradient[row], 1e-6, $"gradient {row}");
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
