using System.Text.Json;
using Hawkline.Events;
using Hawkline.Models.Parameters;
using Hawkline.Text;

namespace Hawkline.Models.Impacts;

/// <summary>Several impacts multiplied. Its parameters are named after their impact's kind, as in <c>perceptron.bias</c>.</summary>
public sealed class ProductImpact : Impact
{
    private const string Key = "impacts";

    private readonly Impact[] _impacts;

    /// <summary>Multiplies two or more impacts of any kinds.</summary>
    /// <exception cref="InputException">They are not all of one source.</exception>
    public ProductImpact(params IEnumerable<Impact> impacts)
        : this(PartProduct.Flatten(impacts)) { }

    private ProductImpact(Impact[] impacts)
        : base(impacts[0].Source)
    {
        _impacts = Array.TrueForAll(impacts, impact => impact.Source == Source)
            ? impacts
            : throw new InputException("the impacts of a product are of different sources. Give them all the same one.");
        PartProduct.TakeErrors(this, impacts);
    }

    /// <summary>The impacts, each with its standard errors.</summary>
    public IReadOnlyList<Impact> Impacts => field ??= PartProduct.WithErrors(this, _impacts);

    /// <inheritdoc/>
    public override string Kind => PartProduct.Kind;

    internal static ImpactKind Definition { get; } = new(PartProduct.Kind, "MARKS*MARKS", _ => null, Read, Parameterise);

    internal override IReadOnlyList<Impact> Members => Impacts;

    internal override IEnumerable<string> Columns => _impacts.SelectMany(impact => impact.Columns).Distinct();

    internal override IEnumerable<string> NumberColumns => _impacts.SelectMany(impact => impact.NumberColumns).Distinct();

    internal override int FileVersion => 2;

    internal override IReadOnlyList<string> ParameterNames => field ??= PartProduct.Names(_impacts, impact => impact.Kind);

    internal override IReadOnlyList<double> ParameterValues => field ??= [.. _impacts.SelectMany(impact => impact.ParameterValues)];

    internal override double At(Func<string, string> labels, Func<string, double> numbers)
    {
        double product = 1;
        foreach (Impact impact in _impacts)
        {
            product *= impact.At(labels, numbers);
        }

        return product;
    }

    internal override double[] Of(EventSeries series, ReadOnlySpan<int> rows, double[][]? derivatives = null)
    {
        (Range[] ranges, double[][] values) = (PartProduct.Ranges(_impacts), new double[_impacts.Length][]);
        for (int at = 0; at < values.Length; at++)
        {
            values[at] = _impacts[at].Of(series, rows, derivatives?[ranges[at]]);
        }

        // Each member multiplies the derivatives of all the others.
        for (int at = 0; derivatives is not null && at < values.Length; at++)
        {
            foreach (double[] derivative in derivatives.Except(derivatives[ranges[at]]))
            {
                Multiply(derivative, values[at]);
            }
        }

        return values.Aggregate(Multiply);
    }

    internal override ModelPart Rebuilt(double[] values) => new ProductImpact(PartProduct.Rebuilt(_impacts, values));

    internal override void WriteParameters(Utf8JsonWriter json) =>
        json.WriteObjects(Key, _impacts, impact =>
        {
            json.WriteString("source", impact.Source);
            json.WriteString("kind", impact.Kind);
            impact.WriteParameters(json);
        });

    private static double[] Multiply(double[] product, double[] by)
    {
        for (int at = 0; at < by.Length; at++)
        {
            product[at] *= by[at];
        }

        return product;
    }

    private static ProductImpact Read(JsonValue json)
    {
        (string source, Impact[] impacts) = (json["source"].Text, PartProduct.Read<Impact, ImpactKind>(json[Key], ImpactKind.Known));
        return Array.Find(impacts, impact => impact.Source != source) is { } other
            ? throw json[Key]
                .Fault($"an impact of {Words.Quote(other.Source)} is in a product of {Words.Quote(source)}. Give both one source.")
            : json[Key].Build(() => new ProductImpact(impacts.AsEnumerable()));
    }

    /// <summary>Each member fixes its own scale, and keeps its centres in the model file.</summary>
    private static ImpactParameters Parameterise(PartSpec spec, PartData data, int source)
    {
        ImpactParameters[] members =
        [
            .. PartProduct.Members(spec, data, ImpactKind.Known).Select(each => each.Kind.Parameterise(each.Spec, each.Data, source)),
        ];
        var form = new ProductImpact(members.Select(member => member.Form));
        return new(form, PartProduct.Coordinates(form, members.Select(member => member.Coordinates))) { Members = members };
    }
}
