using Hawkline.Models.Parameters;
using Hawkline.Text;

namespace Hawkline.Models.Impacts;

/// <summary>A family of mark functions. Once it is registered, specs and model files can name it, and a fit can estimate it.</summary>
public sealed class ImpactKind : PartKind
{
    private readonly Formula? _formula;

    /// <summary>Describes impacts that are a function of an event's marks, which a spec names as <c>marks=NAME(COLUMNS)</c>.</summary>
    /// <param name="name">Its name: letters, digits and hyphens.</param>
    /// <param name="parameters">Its parameters, in the order of their values. None should merely scale the impact.</param>
    /// <param name="impact">Given those values and the columns' numbers in an event's row, a number of zero or more.</param>
    public ImpactKind(string name, IEnumerable<PartParameter> parameters, Func<ReadOnlySpan<double>, ReadOnlySpan<double>, double> impact)
        : this(new Formula(name, parameters, impact)) { }

    internal ImpactKind(
        string name,
        Func<JsonValue, Impact> read,
        Func<PartSpec, PartData, int, ImpactParameters> parameterise,
        bool readsLabels = false
    )
        : this(name, ColumnsUsage(name, readsLabels), ParseColumns(name, readsLabels), read, parameterise) => HasScale = readsLabels;

    internal ImpactKind(
        string name,
        string usage,
        Func<List<SpecText>, PartSpec?> parse,
        Func<JsonValue, Impact> read,
        Func<PartSpec, PartData, int, ImpactParameters> parameterise
    )
        : base(name, usage, parse, read) => Parameterise = parameterise;

    private ImpactKind(Formula formula)
        : this(
            formula.Kind,
            json => new FormulaImpact(json["source"].Text, formula.Read(json)),
            (spec, data, source) =>
                new(new FormulaImpact(data.Types[source], formula.On(spec.Columns)), formula.On(spec.Columns).Coordinates())
        ) => _formula = formula;

    internal static KindRegistry<ImpactKind> Known { get; } =
        new("impact", kind => kind.Name, () => [CategoricalImpact.Definition, PerceptronImpact.Definition, ProductImpact.Definition]);

    /// <summary>The coordinates of a spec's impact on some data, for one source type.</summary>
    internal Func<PartSpec, PartData, int, ImpactParameters> Parameterise { get; }

    /// <summary>Makes a kind known to specs and model files, for the rest of the process. Doing so again changes nothing.</summary>
    /// <exception cref="ArgumentException">Another kind has its name.</exception>
    public static void Register(ImpactKind kind) => Known.Register(kind);

    /// <summary>An impact of this kind.</summary>
    /// <param name="source">The type whose events it applies to.</param>
    /// <param name="columns">The columns that it reads.</param>
    /// <param name="values">Its parameters.</param>
    /// <exception cref="InputException">A value is missing, or outside its bounds.</exception>
    public Impact Create(string source, IEnumerable<string> columns, params IEnumerable<double> values) =>
        new FormulaImpact(source, _formula!.On(columns).With(values));
}

/// <summary>One source's impact in a fit: an impact of the right form, and its coordinates.</summary>
internal sealed record ImpactParameters(Impact Form, Coordinate[] Coordinates)
{
    /// <summary>A fitted impact as the model file has it.</summary>
    public Func<Impact, FileForm> ForFile { get; init; } = fitted => new(fitted);

    /// <summary>
    /// Given a saved impact of the same kind, and its values by this form's names, changes those to an impact that has this fit's scale.
    /// It returns what the saved weights must then be multiplied by.
    /// </summary>
    public Func<Impact, double[], double> Rescale { get; init; } = (_, _) => 1;

    /// <summary>Those of a product's members. Null for any other impact.</summary>
    public ImpactParameters[]? Members { get; init; }

    /// <summary>
    /// The values of a saved impact, or of the members that the two have in common, divided by a constant that gives them this fit's
    /// scale; and that constant. Null if they have no kind in common.
    /// </summary>
    public (double[] Values, double Scale)? StartFrom(Impact saved)
    {
        ImpactParameters[] members = Members ?? [this];
        Impact?[] matches = PartProduct.Match([.. Form.Members], saved.Members, impact => impact.Kind);
        (List<double> all, double scale) = ([], 1);
        foreach ((ImpactParameters member, Impact? match) in members.Zip(matches))
        {
            IReadOnlyDictionary<string, double> known = (match ?? member.Form).Parameters;
            double[] values = [.. member.Form.ParameterNames.Zip(member.Form.ParameterValues, known.GetValueOrDefault)];
            scale *= match is null ? 1 : member.Rescale(match, values);
            all.AddRange(values);
        }

        return Array.Exists(matches, match => match is not null) ? ([.. all], scale) : null;
    }
}
