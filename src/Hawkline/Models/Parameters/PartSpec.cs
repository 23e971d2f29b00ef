using Hawkline.Events.Encodings;

namespace Hawkline.Models.Parameters;

/// <summary>A baseline, factor or marks as a spec names it, such as <c>exp(imbalance,size)</c> or <c>steps(30m)</c>.</summary>
/// <param name="Kind">The word before the bracket.</param>
/// <param name="Columns">The columns in the bracket.</param>
internal sealed record PartSpec(string Kind, IReadOnlyList<string> Columns)
{
    private PartSpec[]? _members;

    /// <summary>The members of a product, or else itself alone.</summary>
    public IReadOnlyList<PartSpec> Members => _members ?? [this];

    public bool IsProduct => _members is not null;

    /// <summary>The width of a step, in seconds.</summary>
    public decimal? Width { get; init; }

    /// <summary>The chosen edges between steps, in seconds, rising.</summary>
    public IReadOnlyList<decimal> Edges { get; init; } = [];

    /// <summary>The shares of the rows below each edge of a column's bins, rising. Null for the default ones.</summary>
    public IReadOnlyList<decimal>? Quantiles { get; init; }

    /// <summary>
    /// For an <c>exp</c> factor that is not fitted: by target type, a coefficient for each column. Its columns are not centred, and its
    /// coefficients are neither counted nor given standard errors.
    /// </summary>
    public IReadOnlyDictionary<string, double[]>? HeldCoefficients { get; init; }

    /// <summary>A held period, in seconds.</summary>
    public decimal? Period { get; init; }

    /// <summary>A held phase, in radians at time zero of the clock.</summary>
    public double? Phase { get; init; }

    /// <summary>The product of the members, or the only one. Null for none.</summary>
    public static PartSpec? Product(IEnumerable<PartSpec> members) =>
        members.SelectMany(member => member.Members).ToArray() switch
        {
            [] => null,
            [{ } only] => only,
            { } all => new(PartProduct.Kind, [.. all.SelectMany(member => member.Columns).Distinct()]) { _members = all },
        };

    /// <summary>Whether some values of its parameters give every factor or impact of another spec. Null stands for none.</summary>
    public bool Contains(PartSpec? inner)
    {
        List<PartSpec> left = [.. Members.OrderBy(member => member.Columns.Count)];
        foreach (PartSpec member in inner?.Members ?? [])
        {
            if (left.FindIndex(outer => outer.Covers(member)) is not (>= 0 and int at))
            {
                return false;
            }

            left.RemoveAt(at);
        }

        // A positive factor has no constant, so it cannot be 1 everywhere.
        return left.TrueForAll(member => member.Kind != "positive");
    }

    public override string ToString() => string.Join('*', Members.Select(member => $"{member.Kind}({string.Join(',', member.Columns)})"));

    private bool Covers(PartSpec inner) =>
        (Kind == inner.Kind || (Kind, inner.Kind) is ("linear", "positive"))
        && !inner.Columns.Except(Columns).Any()
        && !(inner.Quantiles ?? BinEdges.DefaultQuantiles).Except(Quantiles ?? BinEdges.DefaultQuantiles).Any();
}
