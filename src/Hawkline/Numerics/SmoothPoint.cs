namespace Hawkline.Numerics;

/// <summary>A function's value and first two derivatives at a point, and the box in which the next point must lie.</summary>
internal sealed class SmoothPoint(int size)
{
    public double[] X { get; } = new double[size];

    public double Value { get; set; }

    public double[] Gradient { get; } = new double[size];

    /// <summary>Minus the Hessian, whole, row by row.</summary>
    public double[] Information { get; } = new double[size * size];

    /// <summary>A positive curvature for each variable, which makes the method blind to units. Zero holds the variable still.</summary>
    public double[] Scale { get; } = new double[size];

    /// <summary>The lowest next value of each variable: its bound, or as far as the quadratic model can be trusted.</summary>
    public double[] Low { get; } = new double[size];

    public double[] High { get; } = new double[size];
}
