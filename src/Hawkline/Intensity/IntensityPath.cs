namespace Hawkline.Intensity;

/// <summary>One type's intensity along the data. The arrays have an entry for each of its scored events, episode by episode.</summary>
internal sealed class IntensityPath(int events, bool detailed)
{
    /// <summary>Below this logarithm, which only a softplus gives, an intensity rounds to zero.</summary>
    private const double LeastLog = -745;

    /// <summary>∫ λ since the previous event of the type, or the window's start.</summary>
    public double[] Residuals { get; } = new double[events];

    /// <summary>For each episode but perhaps the last: the number of events up to its end, and ∫ λ since the latest of them.</summary>
    public List<(int Events, double Integral)> Censored { get; } = [];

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

    /// <summary>Σ log λ over the events that have some intensity.</summary>
    public double AllowedLogSum { get; set; }

    /// <summary>The indexes of the others, which the model forbids.</summary>
    public List<int> Forbidden { get; } = [];

    /// <summary>Σ λ.</summary>
    public double Sum { get; set; }

    /// <summary>∫ λ.</summary>
    public double Compensator { get; set; }

    /// <summary>∫ λ², if it was asked for.</summary>
    public double SquareIntegral { get; set; }

    /// <summary>Adds one event's log λ.</summary>
    public void AddLog(int index, double log)
    {
        LogSum += log;
        if (log < LeastLog)
        {
            Forbidden.Add(index);
        }
        else
        {
            AllowedLogSum += log;
        }
    }

    /// <summary>
    /// The residuals of the episodes laid end to end, which are exponential under the true model. Those of the episodes apart are not:
    /// each episode's last wait is cut off, and a long wait is likelier to be that one.
    /// </summary>
    public double[] JoinedResiduals()
    {
        (int Events, double Integral)[] carried = [.. Censored.Where(each => each.Integral > 0 && each.Events < Residuals.Length)];
        double[] joined = carried.Length == 0 ? Residuals : [.. Residuals];
        Array.ForEach(carried, each => joined[each.Events] += each.Integral);
        return joined;
    }
}
