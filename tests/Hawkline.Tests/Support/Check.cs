using Hawkline.Numerics;

namespace Hawkline.Tests.Support;

internal static class Check
{
    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static Machine Machine(int bits = 256, int threads = 1) => new(threads, (VectorWidth)bits, Token);

    /// <summary>Relative, and absolute below 1.</summary>
    public static void Close(double expected, double actual, double tolerance, string what = "") =>
        Assert.True(
            Math.Abs(expected - actual) <= tolerance * Math.Max(1, Math.Abs(expected)),
            FormattableString.Invariant($"{what}: expected {expected:R}, got {actual:R}")
        );

    public static void Mentions(string text, params string[] parts) =>
        Assert.All(parts, part => Assert.Contains(part, text, StringComparison.Ordinal));

    public static void Refuses(Func<object> action, params string[] parts) =>
        Mentions(Assert.Throws<InputException>(action).Message, parts);
}
