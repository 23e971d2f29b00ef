using Hawkline.Models.Parameters;
using Hawkline.Text;

namespace Hawkline.Models.Baselines;

/// <summary>A family of baselines. Once it is registered, specs and model files can name it, and the likelihood can fit it.</summary>
public sealed class BaselineKind : PartKind
{
    private readonly FormulaBaseline? _start;

    /// <summary>
    /// Describes baselines of the form rate × shape(t), where t is on the clock. A fit finds the rate and the shape's parameters.
    /// </summary>
    /// <param name="name">Its name: letters, digits and hyphens.</param>
    /// <param name="parameters">The shape's parameters, in the order of their values.</param>
    /// <param name="shape">Given those values and a time, a number of zero or more. It should be about 1, and smooth.</param>
    /// <param name="integral">Given the values, a start and a length, the shape's integral over that span.</param>
    /// <param name="highest">Given the values and two times, an upper bound on the shape between them. Simulation needs it.</param>
    public BaselineKind(
        string name,
        IEnumerable<PartParameter> parameters,
        Func<ReadOnlySpan<double>, double, double> shape,
        Func<ReadOnlySpan<double>, double, double, double> integral,
        Func<ReadOnlySpan<double>, double, double, double> highest
    )
        : this(FormulaBaseline.AtStart(name, parameters, shape, integral, highest)) { }

    internal BaselineKind(
        string name,
        string usage,
        Func<List<SpecText>, PartSpec?> parse,
        Func<JsonValue, Baseline> read,
        Func<PartSpec, PartData, BaselineParameters> parameterise
    )
        : base(name, usage, parse, read) => Parameterise = parameterise;

    private BaselineKind(FormulaBaseline start)
        : this(start.Kind, start.Kind, NoArguments(start.Kind), start.Read, start.Parameterise) => _start = start;

    internal static KindRegistry<BaselineKind> Known { get; } =
        new(
            "baseline",
            kind => kind.Name,
            () =>
                [
                    ConstantBaseline.Definition,
                    StateBaseline.Definition,
                    StepsBaseline.Definition,
                    PeriodicBaseline.Definition,
                    CosineBaseline.Definition,
                    LinearBaseline.Definition,
                ]
        );

    /// <summary>The coordinates of a spec's baseline on some data.</summary>
    internal Func<PartSpec, PartData, BaselineParameters> Parameterise { get; }

    /// <summary>Whether the rate changes between rows, as that of a <see cref="MovingBaseline"/> does.</summary>
    internal bool MovesWithClock { get; init; } = true;

    /// <summary>Whether the integrals of least squares are known for it in closed form.</summary>
    internal bool HasClosedForm => _start is null;

    /// <summary>Makes a kind known to specs and model files, for the rest of the process. Doing so again changes nothing.</summary>
    /// <exception cref="ArgumentException">Another kind has its name.</exception>
    public static void Register(BaselineKind kind) => Known.Register(kind);

    /// <summary>A baseline of this kind.</summary>
    /// <param name="rate">Events per second where the shape is 1.</param>
    /// <param name="values">The shape's parameters.</param>
    /// <exception cref="InputException">A value is missing, or outside its bounds.</exception>
    public MovingBaseline Create(double rate, params IEnumerable<double> values) => _start!.WithValues([rate, .. values]);

    internal static Func<List<SpecText>, PartSpec?> NoArguments(string name) =>
        arguments => arguments is [] ? new PartSpec(name, []) : null;
}

/// <summary>A spec's baseline on some data.</summary>
/// <param name="For">For a target type, a baseline of the right form, and its coordinates.</param>
internal sealed record BaselineParameters(Func<int, (Baseline Form, Coordinate[] Coordinates)> For)
{
    /// <summary>The labels of a baseline that has a rate for each.</summary>
    public LabelCounts? Labels { get; init; }
}
