using System.Text.Json;
using Hawkline.Events;
using Hawkline.Models.Parameters;
using Hawkline.Text;

namespace Hawkline.Models.Factors;

/// <summary>Several factors multiplied. Its parameters are named after their factor's kind, as in <c>exp.imbalance</c>.</summary>
public sealed class ProductFactor : Factor
{
    private const string Key = "factors";

    private static readonly double Largest = Math.Exp(ExpFactor.LargestExponent);

    private readonly Factor[] _factors;

    /// <summary>Multiplies two or more factors of any kinds.</summary>
    public ProductFactor(params IEnumerable<Factor> factors) => PartProduct.TakeErrors(this, _factors = PartProduct.Flatten(factors));

    /// <summary>The factors, each with its standard errors.</summary>
    public IReadOnlyList<Factor> Factors => field ??= PartProduct.WithErrors(this, _factors);

    /// <inheritdoc/>
    public override string Kind => PartProduct.Kind;

    internal static FactorKind Definition { get; } =
        new(PartProduct.Kind, "FACTOR*FACTOR", _ => null, FactorForm.Other, Read, (spec, data) => new Fitted(spec, data));

    internal override IReadOnlyList<Factor> Members => Factors;

    internal override IEnumerable<string> Columns => _factors.SelectMany(factor => factor.Columns).Distinct();

    internal override IEnumerable<string> NumberColumns => _factors.SelectMany(factor => factor.NumberColumns).Distinct();

    internal override int FileVersion => 2;

    internal override IReadOnlyList<string> ParameterNames => field ??= PartProduct.Names(_factors, factor => factor.Kind);

    internal override IReadOnlyList<double> ParameterValues => field ??= [.. _factors.SelectMany(factor => factor.ParameterValues)];

    /// <summary>The form of a product of factors of these forms.</summary>
    internal static FactorForm FormOf(IEnumerable<FactorForm> forms) =>
        forms.All(form => form == FactorForm.LogLinear) ? FactorForm.LogLinear : FactorForm.Other;

    internal override double At(Func<string, string> labels, Func<string, double> numbers)
    {
        double product = 1;
        foreach (Factor factor in _factors)
        {
            product *= factor.At(labels, numbers);
        }

        return Math.Min(product, Largest);
    }

    internal override RowValues Along(EventSeries series)
    {
        RowValues[] each = Array.ConvertAll(_factors, factor => factor.Along(series));
        double[] values = new double[series.Rows];
        (int first, int end) = (series.FirstRow - 1, series.RowsBefore(series.To));
        for (int row = 0; row < values.Length; row++)
        {
            double product = 1;
            foreach (RowValues factor in each)
            {
                product *= factor[row];
            }

            values[row] =
                product <= Largest || row < first || row >= end
                    ? Math.Min(product, Largest)
                    : throw InputException.At(
                        series.GetColumn(Columns.First()).Locate(series.Name, row),
                        "the product of the factors is too large. "
                            + $"Check the units of {Words.List(Columns)}, and that the model was fitted on values like these."
                    );
        }

        return RowValues.ByRow(values);
    }

    internal override ModelPart Rebuilt(double[] values) => new ProductFactor(PartProduct.Rebuilt(_factors, values));

    internal override void WriteParameters(Utf8JsonWriter json) =>
        json.WriteObjects(Key, _factors, factor =>
        {
            json.WriteString("kind", factor.Kind);
            factor.WriteParameters(json);
        });

    private static ProductFactor Read(JsonValue json)
    {
        Factor[] factors = PartProduct.Read<Factor, FactorKind>(json[Key], FactorKind.Known);
        return json[Key].Build(() => new ProductFactor(factors));
    }

    /// <summary>The coordinates are each member's in turn, and each member fixes its own scale.</summary>
    private sealed class Fitted : RowFactorParameters
    {
        /// <summary>They take eight bytes each.</summary>
        private const int MostFeatures = 1_000_000_000;

        private readonly RowFactorParameters[] _members;
        private readonly ProductFactor _form;
        private readonly PartData _data;

        /// <summary>Each member's coordinates.</summary>
        private readonly Range[] _ranges;

        public Fitted(PartSpec spec, PartData data)
        {
            _members = [.. PartProduct.Members(spec, data, FactorKind.Known).Select(each => each.Kind.Parameterise(each.Spec, each.Data))];
            (_form, _data) = (new ProductFactor(_members.Select(member => member.Form)), data);
            _ranges = PartProduct.Ranges(_members.Select(member => member.CoordinatesOf(0).Length));
        }

        public override Factor Form => _form;

        public override IEnumerable<(int First, double[] Means)> HeldMeans =>
            _members.SelectMany((member, at) => member.HeldMeans.Select(held => (_ranges[at].Start.Value + held.First, held.Means)));

        public override int Redundant => _members.Sum(member => member.Redundant);

        public override bool HasKinks => Array.Exists(_members, member => member.HasKinks);

        /// <summary>Where every member is log-linear: their features side by side, with a column of 0 or 1 for each label.</summary>
        public override double[][] Numbers => field ??= [.. _data.Episodes.Select(Features)];

        public override Coordinate[] CoordinatesOf(int type) =>
            PartProduct.Coordinates(_form, _members.Select(member => member.CoordinatesOf(type)));

        public override FileForm ForFile(Factor fitted)
        {
            FileForm[] forms = [.. _members.Zip(fitted.Members, (member, factor) => member.ForFile(factor))];
            return new(new ProductFactor(forms.Select(form => (Factor)form.Part)), forms.Aggregate(1.0, (all, form) => all * form.Scale))
            {
                LogScaleGradient =
                [
                    .. forms.SelectMany(form =>
                        form.LogScaleGradient is [] ? new double[form.Part.ParameterValues.Count] : form.LogScaleGradient
                    ),
                ],
            };
        }

        public override void Standardise(Span<double> x)
        {
            for (int at = 0; at < _members.Length; at++)
            {
                _members[at].Standardise(x[_ranges[at]]);
            }
        }

        public override double StartFromAny(Factor saved, int type, Span<double> x) => StartFrom(saved, type, x);

        public override double StartFrom(Factor saved, int type, Span<double> x)
        {
            double scale = 1;
            foreach ((int at, Factor? match) in PartProduct.Match(_form._factors, saved.Members, factor => factor.Kind).Index())
            {
                scale *= match is null ? 1 : _members[at].StartFrom(match, type, x[_ranges[at]]);
            }

            return scale;
        }

        public override double At(int episode, int row, ReadOnlySpan<double> x)
        {
            double product = 1;
            for (int at = 0; at < _members.Length; at++)
            {
                product *= _members[at].At(episode, row, x[_ranges[at]]);
            }

            return product;
        }

        public override void AddGradient(int episode, int row, ReadOnlySpan<double> x, double factor, double scale, Span<double> gradient)
        {
            Span<double> values = stackalloc double[_members.Length];
            for (int at = 0; at < values.Length; at++)
            {
                values[at] = _members[at].At(episode, row, x[_ranges[at]]);
            }

            for (int at = 0; at < values.Length; at++)
            {
                // A member may be zero, so the product is not divided by it.
                double others = scale;
                for (int other = 0; other < values.Length; other++)
                {
                    others *= other == at ? 1 : values[other];
                }

                _members[at].AddGradient(episode, row, x[_ranges[at]], values[at], others, gradient[_ranges[at]]);
            }
        }

        public override IEnumerable<string> Warnings(IReadOnlyList<double[]> fitted) =>
            _members.SelectMany((member, at) => member.Warnings([.. fitted.Select(x => x[_ranges[at]])]));

        private double[] Features(EventSeries series, int episode)
        {
            int width = _ranges[^1].End.Value;
            double[] features =
                (long)series.Rows * width <= MostFeatures
                    ? new double[series.Rows * width]
                    : throw InputException.At(
                        series.Name,
                        $"the product of factors has {Words.Count(width)} columns and labels for each of {Words.Count(series.Rows)} rows, "
                            + $"and the limit is {Words.Count(MostFeatures)} in all. Use tables with fewer labels, or a shorter input."
                    );
            foreach ((RowFactorParameters member, Range range) in _members.Zip(_ranges))
            {
                (int first, int count) = range.GetOffsetAndLength(width);
                (short[]? labels, double[]? numbers) = (member.Labels?[episode], member.Numbers?[episode]);
                for (int row = 0; row < series.Rows; row++)
                {
                    Span<double> own = features.AsSpan((row * width) + first, count);
                    if (labels is null)
                    {
                        numbers.AsSpan(row * count, count).CopyTo(own);
                    }
                    else
                    {
                        own[labels[row]] = 1;
                    }
                }
            }

            return features;
        }
    }
}
