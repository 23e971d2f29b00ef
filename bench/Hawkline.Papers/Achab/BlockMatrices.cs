using Hawkline.Estimation.Branching;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Papers.Running;
using Hawkline.Papers.Writing;
using Hawkline.Reports.Charts;
using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Papers.Achab;

/// <summary>Figure 2: the branching matrix of ten types by NPHC and by ADM4, with rectangular and with power-law kernels.</summary>
internal static class BlockMatrices
{
    private const int Stated = 0,
        Chosen = 1,
        Adm4 = 2;

    private static readonly string[] Methods = ["NPHC at a stated H", "NPHC at its own H", "ADM4 with the middle decay", "Wiener-Hopf"];

    public static void Run(Lab lab, Sheet sheet)
    {
        int count = lab.Count(5, 5);
        Design[] designs = [Measure(lab, "rect10", halfWidth: 20, count), Measure(lab, "plaw10", halfWidth: 30, count)];
        sheet.Repetitions([count], "1");
        sheet.Say(
            $"{count} paths of about {lab.Length(1e6):N0} events for each design. The paper shows its blocks only as a picture, and gives "
                + "no H and no errors, so the layout and the stated H are ours. A matrix of zeros has an error of "
                + $"{designs[0].Truth.Enumerate().Average():F3}."
        );
        sheet.Table(
            "The mean absolute error in G, with its range over the paths",
            ["method", .. designs.SelectMany(design => new[] { design.Name + ">", "H>" })],
            Methods.Select(string[] (name, method) => [name, .. designs.SelectMany(design => design.Cells(method))])
        );
        sheet.Draw(new Figure("achab-2", "G on the first path", "", [.. designs.SelectMany(Maps)]) { Columns = 3 });
        foreach (Design design in designs)
        {
            foreach (int method in (int[])[Stated, Chosen])
            {
                int wins = design.Errors(method).Zip(design.Errors(Adm4)).Count(pair => pair.First < pair.Second);
                sheet.Judge(
                    $"On {design.Name}, {Methods[method]} beats ADM4 on every path",
                    $"on {wins} of {count}, with errors of {design.Errors(method).Average():F3} against {design.Errors(Adm4).Average():F3}",
                    wins == count
                );
            }
        }
    }

    private static Design Measure(Lab lab, string name, double halfWidth, int count)
    {
        HawkesModel truth = Designs.Load(name);
        BranchingOptions[] methods =
        [
            new() { Replicates = 0, HalfWidth = halfWidth },
            new() { Replicates = 0 },
            new() { Method = BranchingMethod.Adm4, Decay = 1 },
            new() { Method = BranchingMethod.WienerHopf },
        ];
        Found[] Estimate(int seed, Execution execution)
        {
            EventSeries path = truth.Simulate((int)truth.TimeFor(lab.Length(1e6)), seed);
            return
            [
                .. methods
                    .Select(method => BranchingEstimator.Estimate([path], method with { Threads = execution.Threads }))
                    .Select(result => new Found([.. result.Branching.Select(row => row.ToArray())], result.HalfWidth)),
            ];
        }

        return new Design(name, truth.Branching(), lab.Repeat(name, count, Estimate));
    }

    private static IEnumerable<HeatMap> Maps(Design design)
    {
        string[] types = [.. Enumerable.Range(1, design.Truth.RowCount).Select(type => $"{type}")];
        HeatMap Map(string title, Func<int, int, double> entry) =>
            new($"{design.Name}: {title}", Axis.Categories("target", types), Axis.Categories("source", types), "offspring", entry)
            {
                Diverging = true,
                Limit = 0.25,
                Text = (_, _) => "",
            };
        return
        [
            Map("truth", design.Truth.At),
            Map($"NPHC, H = {design.Paths[0][Stated].HalfWidth}", (i, j) => design.Paths[0][Stated].Branching[i][j]),
            Map("ADM4", (i, j) => design.Paths[0][Adm4].Branching[i][j]),
        ];
    }

    private sealed record Found(double[][] Branching, double? HalfWidth);

    /// <summary>The estimates, by path and method.</summary>
    private sealed record Design(string Name, Matrix<double> Truth, Found[][] Paths)
    {
        public IEnumerable<double> Errors(int method) =>
            Paths.Select(path => (CreateMatrix.DenseOfRowArrays(path[method].Branching) - Truth).Enumerate().Average(Math.Abs));

        public string[] Cells(int method) =>
            [
                $"{Errors(method).Average():F3} ({Errors(method).Min():F3} to {Errors(method).Max():F3})",
                $"{Paths.Average(path => path[method].HalfWidth):N0}",
            ];
    }
}
