using Hawkline.Models.Parameters;
using Hawkline.Text;

namespace Hawkline.Models.Factors;

/// <summary>A family of factors. Once it is registered, specs and model files can name it, and the likelihood can fit it.</summary>
public sealed class FactorKind : PartKind
{
    private readonly Formula? _formula;

    /// <summary>
    /// Describes factors that are a function of some columns of numbers, which a spec names as <c>factor=NAME(COLUMNS)</c>.
    /// </summary>
    /// <param name="name">Its name: letters, digits and hyphens.</param>
    /// <param name="parameters">Its parameters, in the order of their values. None should merely scale the factor.</param>
    /// <param name="factor">Given those values and the columns' numbers in one row, a number of zero or more.</param>
    public FactorKind(string name, IEnumerable<PartParameter> parameters, Func<ReadOnlySpan<double>, ReadOnlySpan<double>, double> factor)
        : this(new Formula(name, parameters, factor)) { }

    internal FactorKind(
        string name,
        FactorForm form,
        Func<JsonValue, Factor> read,
        Func<PartSpec, PartData, RowFactorParameters> parameterise,
        bool readsLabels = false
    )
        : this(name, ColumnsUsage(name, readsLabels), ParseColumns(name, readsLabels, takesAll: true), form, read, parameterise) =>
        HasScale |= readsLabels;

    internal FactorKind(
        string name,
        string usage,
        Func<List<SpecText>, PartSpec?> parse,
        FactorForm form,
        Func<JsonValue, Factor> read,
        Func<PartSpec, PartData, RowFactorParameters> parameterise
    )
        : base(name, usage, parse, read) => (Form, Parameterise, HasScale) = (form, parameterise, form == FactorForm.Linear);

    private FactorKind(Formula formula)
        : this(
            formula.Kind,
            FactorForm.Other,
            json => new FormulaFactor(formula.Read(json)),
            (spec, data) => FormulaFactor.Parameterise(formula.On(spec.Columns), data)
        ) => _formula = formula;

    internal static KindRegistry<FactorKind> Known { get; } =
        new(
            "factor",
            kind => kind.Name,
            () =>
                [
                    ExpFactor.Definition,
                    TableFactor.Definition,
                    BinsFactor.Definition,
                    LinearFactor.Definition,
                    LinearFactor.PositiveDefinition,
                    ProductFactor.Definition,
                    .. HistoryFactor.Definitions,
                ]
        );

    internal FactorForm Form { get; }

    /// <summary>The coordinates of a spec's factor on some data.</summary>
    internal Func<PartSpec, PartData, RowFactorParameters> Parameterise { get; }

    /// <summary>Makes a kind known to specs and model files, for the rest of the process. Doing so again changes nothing.</summary>
    /// <exception cref="ArgumentException">Another kind has its name.</exception>
    public static void Register(FactorKind kind) => Known.Register(kind);

    /// <summary>The form of a spec's factor.</summary>
    internal static FactorForm FormOf(PartSpec spec) =>
        spec.IsProduct ? ProductFactor.FormOf(spec.Members.Select(FormOf)) : Known.Named(spec.Kind).Form;

    /// <summary>The form of a model's factor. A user's need not be registered, and may have any name.</summary>
    internal static FactorForm FormOf(Factor factor) =>
        factor switch
        {
            ProductFactor => ProductFactor.FormOf(factor.Members.Select(FormOf)),
            FormulaFactor => FactorForm.Other,
            _ => Known.Named(factor.Kind).Form,
        };

    /// <summary>A factor of this kind.</summary>
    /// <param name="columns">The columns that it reads.</param>
    /// <param name="values">Its parameters.</param>
    /// <exception cref="InputException">A value is missing, or outside its bounds.</exception>
    public Factor Create(IEnumerable<string> columns, params IEnumerable<double> values) =>
        new FormulaFactor(_formula!.On(columns).With(values));
}

/// <summary>How a factor depends on its coordinates θ, given each row's features x. The fast back ends each take one form.</summary>
internal enum FactorForm
{
    /// <summary>exp(θ·x).</summary>
    LogLinear,

    /// <summary>θ·x.</summary>
    Linear,

    /// <summary>Any other function.</summary>
    Other,
}
