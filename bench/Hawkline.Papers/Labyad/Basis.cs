using Hawkline.Models;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Papers.Labyad;

/// <summary>Fixed shapes, whose weights a semi-parametric model fits.</summary>
internal sealed record Basis(Kernel[] Shapes)
{
    /// <summary>The lags that projections sum over. The kernels here have no mass to speak of past the last.</summary>
    private static readonly double[] Lags = [.. Enumerable.Range(0, 12_000).Select(at => (at + 0.5) * 0.005)];

    public static IReadOnlyList<string> Families { get; } = ["uniform", "triangular", "gauss", "gamma"];

    public string Spec => "kernel=" + string.Join('+', Shapes.Select(Term));

    /// <summary>
    /// The grids of section 5.1.1.4, on [0, end]. Its gammas have the scale h, but their shapes are unclear: these are 1, 2, 3 and so on.
    /// </summary>
    public static Basis Of(string family, int count, double end)
    {
        double h = end / count;
        Kernel Shape(int at) =>
            family switch
            {
                "uniform" => new UniformKernel(start: at * h, width: h),
                "triangular" => new TriangularKernel(start: at * h, rise: h, fall: h),
                "gauss" => new GaussKernel(location: at * h, scale: h / 2),
                _ => new GammaKernel(shape: at + 1, rate: 1 / h),
            };
        return new Basis([.. Enumerable.Range(0, count).Select(Shape)]);
    }

    /// <summary>The least relative L2 error with which any weights can give the kernel of a model of one type.</summary>
    public double Floor(HawkesModel truth)
    {
        double[] kernel = Array.ConvertAll(Lags, lag => truth.Intensities[0].Kernels.Sum(term => term.At(lag)));
        double[][] columns = [.. Shapes.Select(shape => Array.ConvertAll(Lags, shape.Density))];
        double[] products = [.. columns.Select(column => Spans.Dot(column, kernel))];
        double[] weights = QuadraticProgramme.Minimise([.. columns.SelectMany(_ => columns, (a, b) => Spans.Dot(a, b))], products).X;
        return Math.Sqrt(Math.Max(0, 1 - (Spans.Dot(weights, products) / Spans.Dot(kernel, kernel))));
    }

    private static string Term(Kernel shape)
    {
        IEnumerable<string> names = KernelKind.Named(shape.Kind)!.Parameters.Select(parameter => parameter.Name);
        return $"{shape.Kind}({string.Join(',', names.Zip(shape.Values, (name, value) => $"{name}={Words.Exact(value)}"))})";
    }
}
