using Hawkline.Estimation.History;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Factors;
using Hawkline.Models.History;
using Hawkline.Numerics;

namespace Hawkline.Tests.Simulation;

/// <summary>The models of <see cref="Designs"/> with a history factor of random weights in place of their own factor.</summary>
internal static class HistoryDesigns
{
    /// <summary>The first two are up, the next two are down, and the last is no event.</summary>
    public static readonly string[] Kinds = ["u1", "u2", "d1", "d2", "quote"];

    private static readonly string[] Types = ["up", "down"];

    /// <summary>Every other one has a link, every third has no kernels, and every fourth reads no kinds.</summary>
    public static HawkesModel Model(int design)
    {
        HawkesModel rest = design % 2 == 0 ? Designs.Model(design) : SignedDesigns.Model(design);
        if (design % 3 == 2)
        {
            rest = new HawkesModel(rest.Intensities.Select(each => new TypeIntensity(each.Type, each.Baseline, [])), rest.States);
        }

        string[] columns = design % 5 == 0 ? [] : ["x1", rest.States is null ? "mode" : "state"];
        return With(rest, columns, Covariates(200, kinds: design % 4 != 3), design);
    }

    public static HawkesModel With(HawkesModel rest, string[] columns, EventSeries data, long seed)
    {
        HistoryNetwork network = HistoryDesign.Of(columns, data.HasColumn("kind"), [Episodes.WithTypes(data, rest.Types)]);
        var random = new RandomStream(seed);
        var weights = new FloatMatrix(network.Inputs.Count + 1, network.Knots * network.Outputs.Length);
        void Fill(FloatMatrix matrix, double low, double high)
        {
            for (int cell = 0; cell < matrix.Rows * matrix.Columns; cell++)
            {
                matrix[cell / matrix.Columns][cell % matrix.Columns] = (float)double.Lerp(low, high, random.NextDouble());
            }
        }

        Fill(weights, -0.3, 0.3);
        for (int input = 0; input < (network.Inputs.KindCount + 1) * HistoryInputs.Scales; input++)
        {
            // On balance a high count slows the events, so that no path runs away.
            foreach (ref float weight in weights[input])
            {
                weight -= 0.04f;
            }
        }

        Fill(network.Offsets, -2.5, -0.7);
        network.Scaling[1].Fill(0.3f);
        network = network with { Members = [[weights]] };
        return rest.With(
            rest.Intensities.Select(
                (each, type) =>
                    new TypeIntensity(each.Type, each.Baseline, each.Kernels, new HistoryFactor(network, type), each.Impacts)
                    {
                        Link = each.Link,
                    }
            )
        );
    }

    /// <summary>Rows of every kind and of none, with ties, a halt, and the columns of <see cref="Designs.Covariates"/>.</summary>
    public static EventSeries Covariates(double length, bool kinds = true)
    {
        (EventSeries book, var random) = (Designs.Covariates(length), new RandomStream(8));
        int[] drawn = [.. Enumerable.Range(0, book.Rows).Select(_ => random.Next(Kinds.Length + 1))];
        return EventSeries.Create(
            drawn.Select((_, row) => book.Times[row % 9 == 8 ? row - 1 : row]),
            drawn.Select(kind => kind < 4 ? Types[kind / 2] : ""),
            [
                .. book.Columns,
                Column.OfLabels("state", drawn.Select(_ => random.Next(2) == 0 ? "tight" : "wide")),
                Column.OfNumbers("halted", drawn.Select((_, row) => row is >= 60 and < 66 ? 1.0 : 0)),
                Column.OfLabels(kinds ? "kind" : "unread", drawn.Select(kind => Kinds.ElementAtOrDefault(kind) ?? "")),
            ]
        );
    }
}
