namespace Hawkline.Intensity;

/// <summary>One type's intensity along the data. The arrays have an entry for each of its scored events, episode by episode.</summary>
internal sealed class IntensityPath(int events, bool detailed)
{
    /// <summary>∫ λ since the previous event of the type, or the window's start.</summary>
    public double[] Residuals { get; } = new double[events];

    /// <summary>λ at each event. Empty unless detail was asked for.</summary>
    public double[] Intensities { get; } = new double[detailed ? events : 0];

    /// <summary>The baseline's share of baseline plus kernels at each event. Empty unless detail was asked for.</summary>
    public double[] Exogenous { get; } = new double[detailed ? events : 0];

    /// <summary>
    /// If rows were asked for, by episode and row: ∫ λ since the row before, or the start of the interval. Zero outside the window.
    /// </summary>
    public double[][]? RowIntegrals { get; init; }

    /// <summary>If rows were asked for, by episode and row: λ just before the row's time. Zero outside the window.</summary>
    public double[][]? RowIntensities { get; init; }

    /// <summary>Σ log λ.</summary>
    public double LogSum { get; set; }

    /// <summary>Σ λ.</summary>
    public double Sum { get; set; }

    /// <summary>∫ λ.</summary>
    public double Compensator { get; set; }

    /// <summary>∫ λ², if it was asked for.</summary>
    public double SquareIntegral { get; set; }
}
