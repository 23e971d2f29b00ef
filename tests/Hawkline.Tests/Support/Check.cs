using Hawkline.Numerics;

namespace Hawkline.Tests.Support;

internal static class Check
{
    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static Execution Execution(int bits = 256, int threads = 1) => new(threads, (VectorWidth)bits, Token);

    /// <summary>Relative, and absolute below 1. An infinity is close only to itself, and NaN to nothing.</summary>
    public static void Close(double expected, double actual, double tolerance, string what = "") =>
        Assert.True(
            double.IsInfinity(expected) ? expected == actual : Math.Abs(expected - actual) <= tolerance * Math.Max(1, Math.Abs(expected)),
            FormattableString.Invariant($"{what}: expected {expected:R}, got {actual:R}")
        );

    /// <summary>As many figures as expected, and at least one, each <see cref="Close"/> to its own.</summary>
    public static void AllClose(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance)
    {
        (double[] wanted, double[] found) = ([.. expected], [.. actual]);
        Assert.NotEmpty(wanted);
        Assert.Equal(wanted.Length, found.Length);
        Assert.All(wanted, (figure, at) => Close(figure, found[at], tolerance));
    }

    public static void Mentions(string text, params string[] parts) =>
        Assert.All(parts, part => Assert.Contains(part, text, StringComparison.Ordinal));

    public static void Refuses(Func<object> action, params string[] parts) =>
        Mentions(Assert.Throws<InputException>(action).Message, parts);
}
