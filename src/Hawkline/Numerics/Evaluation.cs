namespace Hawkline.Numerics;

/// <summary>A function's value and first two derivatives at a point, and the box in which the next point must lie.</summary>
internal sealed class Evaluation(int size)
{
    public double[] X { get; } = new double[size];

    public double Value { get; set; }

    public double[] Gradient { get; } = new double[size];

    /// <summary>Minus the Hessian, whole, row by row.</summary>
    public double[] Information { get; } = new double[size * size];

    /// <summary>
    /// A positive curvature for each variable, which makes the method independent of units. Zero holds the variable fixed.
    /// </summary>
    public double[] Scale { get; } = new double[size];

    /// <summary>The lowest next value of each variable: its bound, or as far as the quadratic model can be trusted.</summary>
    public double[] Low { get; } = new double[size];

    public double[] High { get; } = new double[size];

    public void CopyTo(Evaluation other)
    {
        other.Value = Value;
        X.CopyTo(other.X, 0);
        Gradient.CopyTo(other.Gradient, 0);
        Information.CopyTo(other.Information, 0);
        Scale.CopyTo(other.Scale, 0);
        Low.CopyTo(other.Low, 0);
        High.CopyTo(other.High, 0);
    }

    /// <summary>Sets the value and its derivatives to zero.</summary>
    public void Clear()
    {
        Value = 0;
        Array.Clear(Gradient);
        Array.Clear(Information);
        Array.Clear(Scale);
    }

    /// <summary>Adds a function of some other variables, each of which is one of this point's, or is held if its place is −1.</summary>
    public void Add(double value, double[] gradient, double[] information, double[] scale, int[] places)
    {
        Value += value;
        Spans.Scatter(gradient, places, Gradient);
        Spans.Scatter(scale, places, Scale);
        Spans.ScatterMatrix(information, places, Information, X.Length);
    }

    /// <summary>Multiplies the function by a positive constant.</summary>
    public void MultiplyBy(double constant)
    {
        Value *= constant;
        foreach (double[] values in (double[][])[Gradient, Information, Scale])
        {
            for (int at = 0; at < values.Length; at++)
            {
                values[at] *= constant;
            }
        }
    }
}
