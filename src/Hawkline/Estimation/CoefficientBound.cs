using System.Runtime.InteropServices;

namespace Hawkline.Estimation;

/// <summary>A bound on a linear factor's coefficients, for <see cref="AlternatingOptions"/>. The default is none.</summary>
[StructLayout(LayoutKind.Auto)]
public readonly record struct CoefficientBound
{
    private readonly double? _limit,
        _betas;

    private CoefficientBound(double? limit, double? betas, bool automatic) => (_limit, _betas, IsAutomatic) = (limit, betas, automatic);

    /// <summary>No bound.</summary>
    public static CoefficientBound None => default;

    /// <summary>The bound with the best penalised likelihood.</summary>
    public static CoefficientBound Automatic => new(limit: null, betas: null, automatic: true);

    /// <summary>That of Mucciante and Sancetta's study of stocks: ten times the best value for all the coefficients alike.</summary>
    public static CoefficientBound Paper => new(limit: null, betas: 10, automatic: false);

    internal bool IsAutomatic { get; }

    internal double Limit => _limit ?? double.PositiveInfinity;

    internal double Betas => _betas ?? double.PositiveInfinity;

    /// <summary>A bound in the model's own units. Infinity is none.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not above zero.</exception>
    public static CoefficientBound Of(double limit) =>
        limit > 0
            ? new(double.IsFinite(limit) ? limit : null, betas: null, automatic: false)
            : throw new ArgumentOutOfRangeException(nameof(limit), limit, "Give a bound above 0.");
}

/// <summary>Limits on a factor's coefficients, in the model's own units. Infinity is no limit.</summary>
/// <param name="Each">On the size of each one.</param>
/// <param name="Sum">On their sum: the paper's B.</param>
/// <param name="Betas">On each one, as a multiple of the best value for all of them alike: the paper's β.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct CoefficientBounds(double Each, double Sum, double Betas)
{
    public static CoefficientBounds None { get; } = new(double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity);
}
