using Hawkline.Events.Symmetry;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Text;

namespace Hawkline.Estimation.Symmetry;

/// <summary>A part of the opposite type's intensity, which is on any data what the original is on that data's mirror image.</summary>
/// <param name="Part">The image.</param>
/// <param name="Parameters">For each of its parameters, the original's that it equals, and with which sign.</param>
internal sealed record PartImage(ModelPart Part, (int From, double Sign)[] Parameters)
{
    /// <summary>The original's place among the parts of its intensity.</summary>
    public int From { get; private init; }

    /// <summary>Whether it has other bins than the original.</summary>
    public bool MovesBins { get; private init; }

    /// <summary>The image of each part of a fitted intensity, in the order that the opposite type's parts have.</summary>
    /// <exception cref="InputException">A part has no image of the same form.</exception>
    public static PartImage[] Of(TypeIntensity intensity, Mirror mirror, string[] types, string? stateColumn, string[] states)
    {
        int[] opposites = stateColumn is null ? [] : mirror.Labels(stateColumn, states);
        PartImage OfPart(ModelPart part) =>
            part is KernelTerm term
                ? Same(
                    new KernelTerm(
                        mirror.Opposite(term.Source),
                        term.Weight,
                        term.Shape,
                        term.State is null ? null : states[opposites[Array.IndexOf(states, term.State)]],
                        term.Delay
                    )
                )
                : Of(part, mirror);
        return
        [
            .. intensity
                .Parts.Select((part, at) => OfPart(part) with { From = at })
                .OrderBy(image =>
                    image.Part switch
                    {
                        Baseline => (0, 0, 0),
                        KernelTerm term => (1, Array.IndexOf(types, term.Source), Array.IndexOf(states, term.State)),
                        Impact impact => (2, Array.IndexOf(types, impact.Source), 0),
                        _ => (3, 0, 0),
                    }
                ),
        ];
    }

    private static PartImage Of(ModelPart part, Mirror mirror)
    {
        (int, double)[] ByLabel() => [.. mirror.Labels(part.Columns.Single(), part.ParameterNames).Select(label => (label, 1.0))];
        (int, double)[] ByColumn(int first) =>
            [.. Unmoved(first), .. mirror.Numbers(part.Columns).Select(each => (first + each.Column, each.Sign))];
        return part switch
        {
            StateBaseline or TableFactor => Moved(part, ByLabel()),
            ExpFactor => Moved(part, ByColumn(0)),
            LinearFactor => Moved(part, ByColumn(1)),
            ProductFactor product => Multiplied(product.Factors, mirror, parts => new ProductFactor(parts.Cast<Factor>())),
            ProductImpact product => Multiplied(product.Impacts, mirror, parts => new ProductImpact(parts.Cast<Impact>())),
            BinsFactor bins => OfBins(bins, mirror),
            CategoricalImpact marks => Moved(new CategoricalImpact(mirror.Opposite(marks.Source), marks.Column, marks.Values), ByLabel()),
            PerceptronImpact marks => Moved(
                new PerceptronImpact(mirror.Opposite(marks.Source), marks.Bias, marks.Coefficients)
                {
                    Centres = Centres(marks.Centres, [.. marks.Columns], mirror),
                },
                ByColumn(1)
            ),
            Baseline or Link => Same(part),
            FormulaFactor when ByColumn(0).SequenceEqual(Unmoved(part.Columns.Count())) => Same(part),
            _ => throw new InputException(
                $"symmetry=mirror cannot tell the mirror image of a {(part as Factor)?.Kind ?? (part as Impact)?.Kind} "
                    + $"{(part is Impact ? "mark function" : "factor")} of {Words.List(part.Columns)}. Use another kind, or no symmetry."
            ),
        };
    }

    private static PartImage Multiplied(IEnumerable<ModelPart> members, Mirror mirror, Func<IEnumerable<ModelPart>, ModelPart> multiply)
    {
        (PartImage[] images, List<(int, double)> parameters) = ([.. members.Select(member => Of(member, mirror))], []);
        foreach (PartImage image in images)
        {
            int first = parameters.Count;
            parameters.AddRange(image.Parameters.Select(each => (first + each.From, each.Sign)));
        }

        return new(multiply(images.Select(image => image.Part)), [.. parameters]) { MovesBins = images.Any(image => image.MovesBins) };
    }

    /// <summary>
    /// Where a column changes sign, its bins run the other way. A bin includes its lower edge, so each edge moves up by the least amount.
    /// </summary>
    private static PartImage OfBins(BinsFactor factor, Mirror mirror)
    {
        Bins[] all = [.. factor.ByColumn.Values];
        (List<(int, double)> parameters, List<Bins> images) = ([(0, 1)], []);
        foreach ((int column, double sign) in mirror.Numbers(factor.Columns))
        {
            Bins bins = all[column];
            IEnumerable<int> places = Enumerable.Range(1 + all.Take(column).Sum(each => each.Values.Count), bins.Values.Count);
            parameters.AddRange((sign > 0 ? places : places.Reverse()).Select(place => (place, 1.0)));
            images.Add(sign > 0 ? bins : new Bins(bins.Edges.Reverse().Select(edge => Math.BitIncrement(-edge)), bins.Values.Reverse()));
        }

        return new(new BinsFactor(factor.Constant, factor.Columns.Zip(images, KeyValuePair.Create)), [.. parameters])
        {
            MovesBins = !images.SequenceEqual(all),
        };
    }

    private static IReadOnlyDictionary<string, double> Centres(IReadOnlyDictionary<string, double> own, string[] columns, Mirror mirror) =>
        own.Count == 0 ? own : ColumnCentres.Of(columns, mirror.Numbers(columns).Select(each => each.Sign * own[columns[each.Column]]));

    private static PartImage Moved(ModelPart part, (int From, double Sign)[] parameters) =>
        new(part.Rebuilt(Array.ConvertAll(parameters, each => (each.Sign * part.ParameterValues[each.From]) + 0.0)), parameters);

    private static PartImage Same(ModelPart part) => new(part, Unmoved(part.ParameterValues.Count));

    private static (int, double)[] Unmoved(int count) => [.. Enumerable.Range(0, count).Select(at => (at, 1.0))];
}
