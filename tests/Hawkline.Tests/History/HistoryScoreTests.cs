using Hawkline.Diagnostics;
using Hawkline.Estimation.History;
using Hawkline.Events;
using Hawkline.Intensity;
using Hawkline.Intensity.History;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.History;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.History;

/// <summary>The passes of a history factor against plain sums, with random weights, so that every input matters.</summary>
public sealed class HistoryScoreTests
{
    [Theory]
    [InlineData(0, false)]
    [InlineData(2, false)]
    [InlineData(2, true)]
    public void TheScoreIsThatOfPlainSums(int hiddenLayers, bool kernels)
    {
        EventSeries series = Make.Awkward(90, 4);
        HawkesModel model = Random(series, ["u", "v", "state"], hiddenLayers, kernels);
        (var plain, ModelScore score) = (new PlainHistory(model, series), Make.Score(model, series));
        foreach ((TypeIntensity intensity, TypeScore scored) in model.Intensities.Zip(score.Types))
        {
            double Predictor(double time, Func<KernelTerm, double, double> kernel) =>
                intensity.Kernels.Sum(term =>
                    Enumerable
                        .Range(0, series.Times.Length)
                        .Where(row => series.TypeAt(row) == term.Source && series.Times[row] < time)
                        .Sum(row => kernel(term, time - series.Times[row]))
                );
            double Offspring(double time) => (0.7 * time) + Predictor(time, (term, lag) => term.NormUpTo(lag));
            double[] events =
            [
                .. series
                    .Intervals.SelectMany(span => Enumerable.Range(span.FirstRow, span.EndRow - span.FirstRow))
                    .Where(row => series.TypeAt(row) == intensity.Type)
                    .Select(row => series.Times[row]),
            ];
            double compensator = series.Intervals.Sum(span =>
            {
                double[] cuts = [span.From, .. plain.Changes.Where(time => time > span.From && time < span.To).Order(), span.To];
                return cuts.Zip(cuts.Skip(1), (from, to) => plain.At(intensity.Type, (from + to) / 2) * (Offspring(to) - Offspring(from)))
                    .Sum();
            });
            Check.AllClose(
                events.Select(time => plain.At(intensity.Type, time) * (0.7 + Predictor(time, (term, lag) => term.At(lag)))),
                scored.Path.Intensities,
                1e-4
            );
            Check.Close(compensator, scored.Compensator, 1e-5);
        }
    }

    [Fact]
    public void TheDirectPassAgreesWithTheExpansion()
    {
        EventSeries[] episodes = [Make.Awkward(400, 1), Make.Awkward(5, 2, halt: false), Make.Awkward(300, 3).WithWindow(0, 100)];
        HawkesModel direct = Random(episodes[0], ["v", "lot"], hiddenLayers: 1, kernels: false),
            expanded = direct.With(
                direct.Intensities.Select(each => new TypeIntensity(each.Type, each.Baseline, [new("a", 0, new ExpKernel(1))], each.Factor))
            );
        (PathTracer one, PathTracer other) = (new(direct, direct.Prepare(episodes), null), new(expanded, direct.Prepare(episodes), null));
        double[] Figures(PathTracer tracer)
        {
            IntensityPath path = tracer.Trace(1, full: true, Check.Execution(), rows: true);
            return
            [
                path.LogSum,
                path.Compensator,
                path.SquareIntegral,
                .. path.JoinedResiduals(),
                .. path.RowIntegrals.SelectMany(rows => rows),
                .. path.RowIntensities.SelectMany(rows => rows),
                .. tracer.At(1, 2, [-1, 0.5, episodes[2].Times[100], 7, 99], Check.Token),
            ];
        }

        Check.AllClose(Figures(other), Figures(one), 1e-6);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void TheGradientIsThatOfDifferences(int hiddenLayers)
    {
        EventSeries series = Flows.Book(60, 1);
        HawkesModel model = Random(series, ["imbalance"], hiddenLayers, kernels: false, members: 1);
        (HistoryNetwork network, FloatMatrix[] layers) = (model.History, model.History.Members[0]);
        var data = new TrainingSet(network, [series], symmetry: null, Check.Token);
        FloatMatrix[] gradients = Array.ConvertAll(layers, layer => layer.Copy());
        new BatchPass(data, layers, dropout: 0, ..0, new RandomStream(1)).Gradient(layers, [.. Enumerable.Range(0, data.Count)], gradients);
        double Loss()
        {
            (var walk, var rows, double loss) = (new HistoryWalk(network, series), new HistoryRows(network.Inputs, series), 0);
            for (int row = 0; row < series.Rows; row++)
            {
                walk.AddBefore(row);
                (double from, double to, float[] rates) = (series.Times[Math.Max(0, row - 1)], series.Times[row], null);
                for ((int bin, int last) = walk.BinsOf(from, to); bin <= last; bin++)
                {
                    rates = walk.State.Rates(bin).ToArray();
                    loss += rates.Sum() * walk.TimeIn(bin, from, to);
                }

                double ofType = rates.Where((_, output) => network.Outputs[output].Type == series.Codes[row]).Sum(),
                    ofKind = rates[Array.IndexOf(network.Outputs, (rows.KindAt(row), series.Codes[row]))];
                loss -= double.Lerp(Math.Log(ofType), Math.Log(ofKind), BatchPass.KindWeight);
            }

            return loss;
        }

        var random = new RandomStream(5);
        foreach ((FloatMatrix layer, FloatMatrix gradient) in layers.Zip(gradients))
        {
            for (int trial = 0; trial < 12; trial++)
            {
                (int row, int column) = (trial == 0 ? layer.Rows - 1 : random.Next(layer.Rows), random.Next(layer.Columns));
                float weight = layer[row][column];
                double At(float step)
                {
                    layer[row][column] = weight + step;
                    return Loss();
                }

                Check.Close((At(1e-3f) - At(-1e-3f)) / 2e-3, gradient[row][column], 0.02);
                layer[row][column] = weight;
            }
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AProductOfMatricesIsThePlainOne(bool transpose)
    {
        var random = new RandomStream(3);
        (FloatMatrix left, FloatMatrix right, FloatMatrix product) = (
            transpose ? Filled(37, 20, random) : Filled(20, 37, random),
            Filled(37, 70, random),
            new(20, 70)
        );
        product.SetProduct(left, right, transpose);
        for (int cell = 0; cell < 20 * 70; cell++)
        {
            (int row, int column) = Math.DivRem(cell, 70);
            Check.Close(
                Enumerable.Range(0, 37).Sum(at => (double)(transpose ? left[at][row] : left[row][at]) * right[at][column]),
                product[row][column],
                1e-6
            );
        }
    }

    [Fact]
    public void TheExponentialIsRightInSinglePrecision() =>
        Assert.All(Enumerable.Range(-800, 1601), tenth =>
            Check.Close(1, FloatMatrix.Exp(System.Runtime.Intrinsics.Vector256.Create(tenth / 10f))[0] / Math.Exp(tenth / 10f), 4e-7)
        );

    [Theory]
    [InlineData("\"scaling\": \"", "\"scaling\": \"AAAA", "history.scaling", "base 64")]
    [InlineData("\"edges\": [", "\"edges\": [9e9, ", "history.edges", "rising")]
    [InlineData("\"history\": {", "\"other\": {", "\"history\" is missing", "line")]
    [InlineData("\"kind\": \"b\"", "\"kind\": \"c\"", "history.outputs[1].kind", "not known")]
    public void ADamagedFileIsRefusedWithItsPlace(string old, string damaged, string place, string cause)
    {
        string json = Random(Make.Awkward(90, 4), ["v"], hiddenLayers: 1, kernels: false).ToJson();
        Assert.Equal(json, HawkesModel.FromJson(json).ToJson());
        Check.Refuses(() => HawkesModel.FromJson(json.Replace(old, damaged, StringComparison.Ordinal)), place, cause);
    }

    [Fact]
    public void AFactorCannotLeaveTheOthersOfItsFit()
    {
        HawkesModel model = Random(Make.Awkward(90, 4), [], hiddenLayers: 0, kernels: false);
        Check.Refuses(() => new HawkesModel(model.Intensities.Reverse()), "belong together");
        Assert.Null(HistoryExpansion.Without(model).History);
    }

    private static FloatMatrix Filled(int rows, int columns, RandomStream random)
    {
        var matrix = new FloatMatrix(rows, columns);
        for (int cell = 0; cell < rows * columns; cell++)
        {
            matrix[cell / columns][cell % columns] = (float)(((2 * random.NextDouble()) - 1) / Math.Sqrt(rows));
        }

        return matrix;
    }

    private static HawkesModel Random(EventSeries series, string[] columns, int hiddenLayers, bool kernels, int members = 2)
    {
        var random = new RandomStream(2);
        HistoryNetwork network = new TrainingSet(
            HistoryDesign.Of(columns, HistoryDesign.HasKinds([series]), [series]),
            [series],
            null,
            Check.Token
        ).Network;
        int[] sizes = [network.Inputs.Count, .. Enumerable.Repeat(32, hiddenLayers), network.Knots * network.Outputs.Length];
        network = network with
        {
            Renewal =
                hiddenLayers > 0 && members > 1
                    ? new(
                        [
                            [0.01, 0.1, 0.5],
                            [0.05],
                        ],
                        [
                            [0.5, 0.8, 1.3, 1],
                            [2, 0.9],
                        ]
                    )
                    : null,
            Offsets = Filled(network.Bins, network.Outputs.Length, random),
            Members =
            [
                .. Enumerable
                    .Range(0, members)
                    .Select(_ => sizes.Zip(sizes.Skip(1), (rows, width) => Filled(rows + 1, width, random)).ToArray()),
            ],
        };
        KernelTerm[] terms = kernels ? [new("a", 0.3, new ExpKernel(40)), new("b", 0.2, new GammaKernel(2, 9))] : [];
        return new(
            series.Types.Select(
                (type, index) => new TypeIntensity(type, new ConstantBaseline(0.7), terms, new HistoryFactor(network, index))
            )
        );
    }
}
