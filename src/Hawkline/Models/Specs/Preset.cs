namespace Hawkline.Models.Specs;

/// <summary>
/// A named model. In <paramref name="Name"/> and <paramref name="Expansion"/>, N stands for the number of exponential terms.
/// </summary>
internal sealed record Preset(string Name, string Expansion, string Meaning, string? Scheme = null)
{
    public static readonly Preset[] All =
    [
        new("poisson", "kernel=none", "no excitation"),
        new("std-N", "kernel=N*exp", "the ordinary Hawkes process"),
        Kernels("I", "imbalance_state", "imbalance, in five states"),
        Kernels("S", "spread_state", "spread: one tick or more"),
        Kernels("S2", "spread_state", "spread: one tick or more"),
        Kernels("S1", "spread_s1", "spread: above its median or not"),
        Kernels("I-S", "imbalance_state*spread_state", "imbalance and spread, in ten states"),
        Kernels("kind", "kind", "the event's level1 kind"),
        new("ksd-kind-msd-N", "kernel=N*exp kernel-state=kind factor=exp(imbalance,spread_s1)", "the same, with the factor of msd-I-S1"),
        Factor("I", "imbalance", "imbalance"),
        Factor("S1", "spread_s1", "spread: above its median or not"),
        Factor("S2", "spread_s2", "spread: one tick or more"),
        Factor("S3", "spread_s3", "spread: how common it is"),
        Factor("I-S1", "imbalance,spread_s1", "imbalance and S1"),
        Factor("I-S2", "imbalance,spread_s2", "imbalance and S2"),
        Factor("I-S3", "imbalance,spread_s3", "imbalance and S3"),
        new("qr-N", "kernel=N*exp factor=table(queue_state)", "factor by quintiles of the two queue sizes"),
        new("book-N", "kernel=N*exp factor=bins(book) cross=none", "one-hot factor of the book's covariates"),
        new("book-linear-N", "kernel=N*exp factor=linear(book) cross=none", "linear factor of them"),
        new("price-poisson", "kernel=none", "mid-price moves, no excitation", "mid"),
        new("price-poisson-steps", "kernel=none baseline=steps(30m)", "the same, by half hour", "mid"),
        new("price-exp", "kernel=exp", "mid-price moves, exponential kernels", "mid"),
        new("price-semi", "kernel=grid(gauss,21,25us,25s,log)", "mid-price moves, a grid of Gaussians", "mid"),
        new(
            "price-mtlh",
            "kernel=truncated-powerlaw(start=20us,end=50ms)"
                + "+gauss(location=10us,scale=5us)+gauss(location=20us,scale=5us)+gauss(location=30us,scale=5us) baseline=steps(30m)",
            "mid-price moves, a latency peak and a power law",
            "mid"
        ),
    ];

    /// <summary>
    /// The words that a name such as <c>msd-I-3</c> stands for, and the scheme that it is meant for. Null if it is no preset.
    /// </summary>
    public static (string Words, string? Scheme)? Expand(string name)
    {
        int dash = name.LastIndexOf('-');
        string count = name[(dash + 1)..];
        string pattern =
            dash > 0 && count.Length > 0 && count.All(char.IsAsciiDigit) ? $"{name[..dash]}-N"
            : name.EndsWith("-N", StringComparison.OrdinalIgnoreCase) ? ""
            : name;
        string terms = count switch
        {
            "0" => "none",
            "1" => "exp",
            _ => $"{count}*exp",
        };
        return Array.Find(All, each => each.Name.Equals(pattern, StringComparison.OrdinalIgnoreCase)) is { } preset
            ? (preset.Expansion.Replace("N*exp", terms, StringComparison.Ordinal), preset.Scheme)
            : null;
    }

    private static Preset Kernels(string code, string column, string meaning) =>
        new($"ksd-{code}-N", $"kernel=N*exp kernel-state={column}", $"kernels by {meaning}");

    private static Preset Factor(string code, string columns, string meaning) =>
        new($"msd-{code}-N", $"kernel=N*exp factor=exp({columns})", $"factor of {meaning}");
}
