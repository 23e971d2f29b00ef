using Hawkline.Models.Parameters;
using Hawkline.Text;

namespace Hawkline.Models;

/// <summary>
/// What products of factors and of impacts share. Their parameters are their members' in turn, each named after its member's kind, as in
/// <c>exp.imbalance</c>. A second member of one kind gives <c>table2.LB</c>.
/// </summary>
internal static class PartProduct
{
    public const string Kind = "product";

    /// <summary>The members, with those of any product among them in its place.</summary>
    public static T[] Flatten<T>(IEnumerable<T> members)
        where T : ModelPart =>
        Require.Items(members).SelectMany(member => member.Members).Cast<T>().ToArray() is [_, _, ..] all
            ? all
            : throw new InputException("a product has fewer than two members. Give more, or the one alone.");

    public static string[] Names<T>(T[] members, Func<T, string> kindOf)
        where T : ModelPart =>
        [
            .. members.SelectMany(
                (member, at) =>
                {
                    int before = members.Take(at).Count(other => kindOf(other) == kindOf(member));
                    string prefix = kindOf(member) + (before > 0 ? Words.Exact(before + 1) : "");
                    return member.ParameterNames.Select(name => $"{prefix}.{name}");
                }
            ),
        ];

    /// <summary>Where each of some lists stands once they are joined.</summary>
    public static Range[] Ranges(IEnumerable<int> lengths)
    {
        int end = 0;
        return [.. lengths.Select(length => end..(end += length))];
    }

    /// <summary>Where each member's parameters stand among the product's.</summary>
    public static Range[] Ranges(IEnumerable<ModelPart> members) => Ranges(members.Select(member => member.ParameterValues.Count));

    public static IEnumerable<T> Rebuilt<T>(T[] members, double[] values)
        where T : ModelPart => members.Zip(Ranges(members), (member, range) => member.WithValues(values.AsSpan(range)));

    /// <summary>Gives a new product the standard errors that its members have.</summary>
    public static void TakeErrors(ModelPart product, ModelPart[] members)
    {
        if (Array.Exists(members, member => member.StandardErrors.Count > 0))
        {
            product.SetErrors(
                members
                    .SelectMany(member => member.ParameterNames.Select(name => (Part: member, Name: name)))
                    .Zip(product.ParameterNames)
                    .SelectMany(each => ErrorOf(each.First.Part, each.First.Name, each.Second))
            );
        }
    }

    /// <summary>The members, each with its share of the product's standard errors.</summary>
    public static IReadOnlyList<T> WithErrors<T>(ModelPart product, T[] members)
        where T : ModelPart
    {
        string[] names = [.. product.ParameterNames];
        T Marked(T member, Range range) =>
            member.WithErrors(names[range].Zip(member.ParameterNames).SelectMany(each => ErrorOf(product, each.First, each.Second)));
        return (product.StandardErrors.Count == 0 ? members : [.. members.Zip(Ranges(members), Marked)]).AsReadOnly();
    }

    /// <summary>Reads each member of a model file's list by its kind.</summary>
    public static T[] Read<T, TKind>(JsonValue list, KindRegistry<TKind> kinds)
        where T : ModelPart
        where TKind : PartKind =>
        [
            .. list.Items.Select(json =>
            {
                string name = json["kind"].Text;
                var member = (T)json["kind"].Build(() => kinds.Named(name)).Read(json);
                json.RefuseUnreadKeys();
                return member;
            }),
        ];

    /// <summary>
    /// Each member's spec, kind and data. Where a held weight fixes the scale of the weights, one member is left free to carry it.
    /// </summary>
    public static IEnumerable<(PartSpec Spec, TKind Kind, PartData Data)> Members<TKind>(
        PartSpec spec,
        PartData data,
        KindRegistry<TKind> kinds
    )
        where TKind : PartKind
    {
        TKind[] named = [.. spec.Members.Select(member => kinds.Named(member.Kind))];
        int free = Array.FindIndex(named, kind => kind.HasScale);
        return named.Select((kind, at) => (spec.Members[at], kind, kind.HasScale && at != free ? data with { FixesScale = false } : data));
    }

    /// <summary>The members' coordinates in turn, each moving its own among the product's parameters.</summary>
    public static Coordinate[] Coordinates(ModelPart product, IEnumerable<Coordinate[]> ofMembers) =>
        [
            .. from member in ofMembers.Zip(Ranges(product.Members))
            from each in member.First
            let first = member.Second.Start.Value
            select each with
            {
                Effects = Array.ConvertAll(each.Effects, effect => effect with { Parameter = first + effect.Parameter }),
            },
        ];

    /// <summary>For each member of a fit, the saved one of its kind that shares most of its columns, or null.</summary>
    public static T?[] Match<T>(T[] forms, IEnumerable<T> saved, Func<T, string> kindOf)
        where T : ModelPart
    {
        (var matches, HashSet<int> taken) = (new T?[forms.Length], []);
        foreach (
            (int form, int at, T other) in from form in forms.Index()
                                           from other in saved.Index()
                                           where kindOf(form.Item) == kindOf(other.Item)
                                           orderby form.Item.Columns.Intersect(other.Item.Columns).Count() descending
                                           select (form.Index, other.Index, other.Item)
        )
        {
            matches[form] ??= taken.Add(at) ? other : null;
        }

        return matches;
    }

    private static IEnumerable<(string, double?, string?)> ErrorOf(ModelPart part, string name, string renamed) =>
        part.StandardErrors.TryGetValue(name, out double? error) ? [(renamed, error, part.StandardErrorNotes.GetValueOrDefault(name))] : [];
}
