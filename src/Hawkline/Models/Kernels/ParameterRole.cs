namespace Hawkline.Models.Kernels;

/// <summary>A kernel parameter's unit and range, from which a fit takes its bounds and its steps.</summary>
public enum ParameterRole
{
    /// <summary>Per second, above zero.</summary>
    Rate,

    /// <summary>Seconds, above zero.</summary>
    Duration,

    /// <summary>Seconds, zero or more.</summary>
    Lag,

    /// <summary>No unit, above zero.</summary>
    Positive,

    /// <summary>No unit, of either sign.</summary>
    Real,
}
