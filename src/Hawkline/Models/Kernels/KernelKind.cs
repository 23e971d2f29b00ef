namespace Hawkline.Models.Kernels;

/// <summary>A family of kernel shapes. Once it is registered, specs and model files can name it, and every method can fit it.</summary>
public sealed class KernelKind
{
    private readonly Func<double[], Kernel> _create;
    private readonly Func<double, double, double, double[]> _place;

    /// <summary>Describes a family.</summary>
    /// <param name="name">Its name: letters, digits and hyphens.</param>
    /// <param name="parameters">Its parameters, in the order of their values.</param>
    /// <param name="create">Makes a shape from values that are each in their range.</param>
    /// <param name="place">
    /// Given three rising lags, the values of a shape that peaks near the second and has most of its mass between the others.
    /// Grids and a fit's starting points come from it.
    /// </param>
    public KernelKind(
        string name,
        IEnumerable<KernelParameter> parameters,
        Func<double[], Kernel> create,
        Func<double, double, double, double[]> place
    )
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(create);
        ArgumentNullException.ThrowIfNull(place);
        (Name, Parameters, _create, _place) = (name, Require.Items(parameters).AsReadOnly(), create, place);
        Require.Identifiers([.. Require.Names("parameter", Parameters.Select(parameter => parameter.Name)), name], nameof(name));
    }

    /// <summary>Its name in specs and model files.</summary>
    public string Name { get; }

    /// <summary>Its parameters, in the order of their values.</summary>
    public IReadOnlyList<KernelParameter> Parameters { get; }

    internal static KindRegistry<KernelKind> Known { get; } =
        new("kernel", kind => kind.Name, () =>
            [
                ExpKernel.Definition,
                GaussKernel.Definition,
                GammaKernel.Definition,
                UniformKernel.Definition,
                TriangularKernel.Definition,
                RayleighKernel.Definition,
                PowerLawKernel.Definition,
                TruncatedPowerLawKernel.Definition,
            ]
        );

    /// <summary>Whether the shapes of a grid lie side by side between its ends, rather than one at each of its points.</summary>
    internal bool Tiles { get; init; }

    /// <summary>Makes a kind known to specs and model files, for the rest of the process. Doing so again changes nothing.</summary>
    /// <exception cref="ArgumentException">Another kind has its name.</exception>
    public static void Register(KernelKind kind) => Known.Register(kind);

    internal static KernelKind? Named(string name) => name == "exp" ? ExpKernel.Definition : Known.Find(name);

    /// <exception cref="InputException">The values make no shape.</exception>
    internal Kernel Create(params double[] values) => _create(Checked(values));

    /// <summary>The shape, or null where the values make none.</summary>
    internal Kernel? TryCreate(double[] values)
    {
        try
        {
            return Create(values);
        }
        catch (Exception fault) when (fault is InputException or ArgumentException)
        {
            return null;
        }
    }

    internal double[] Place(double before, double at, double after) => _place(before, at, after);

    internal double[] Checked(double[] values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, Parameters.Count, nameof(values));
        double[] copy = new double[values.Length];
        for (int index = 0; index < copy.Length; index++)
        {
            copy[index] = Parameters[index].Check(Parameters[index].Name, values[index]);
        }

        return copy;
    }
}
