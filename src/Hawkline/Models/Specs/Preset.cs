namespace Hawkline.Models.Specs;

/// <summary>
/// A named model. In <paramref name="Name"/> and <paramref name="Expansion"/>, N stands for the number of exponential terms.
/// </summary>
internal sealed record Preset(string Name, string Expansion, string Meaning)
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
        Factor("I", "imbalance", "imbalance"),
        Factor("S1", "spread_s1", "spread: above its median or not"),
        Factor("S2", "spread_s2", "spread: one tick or more"),
        Factor("S3", "spread_s3", "spread: how common it is"),
        Factor("I-S1", "imbalance,spread_s1", "imbalance and S1"),
        Factor("I-S2", "imbalance,spread_s2", "imbalance and S2"),
        Factor("I-S3", "imbalance,spread_s3", "imbalance and S3"),
        new("qr-N", "kernel=N*exp factor=table(queue_state)", "factor by quintiles of the two queue sizes"),
    ];

    /// <summary>The words that a name such as <c>msd-I-3</c> stands for, or null if it is no preset.</summary>
    public static string? Expand(string name)
    {
        int dash = name.LastIndexOf('-');
        string count = name[(dash + 1)..];
        string pattern =
            dash > 0 && count.Length > 0 && count.All(char.IsAsciiDigit) ? $"{name[..dash]}-N"
            : name.EndsWith("-N", StringComparison.OrdinalIgnoreCase) ? ""
            : name;
        return Array
            .Find(All, preset => preset.Name.Equals(pattern, StringComparison.OrdinalIgnoreCase))
            ?.Expansion.Replace(
                "N*exp",
                count switch
                {
                    "0" => "none",
                    "1" => "exp",
                    _ => $"{count}*exp",
                },
                StringComparison.Ordinal
            );
    }

    private static Preset Kernels(string code, string column, string meaning) =>
        new($"ksd-{code}-N", $"kernel=N*exp kernel-state={column}", $"kernels by {meaning}");

    private static Preset Factor(string code, string columns, string meaning) =>
        new($"msd-{code}-N", $"kernel=N*exp factor=exp({columns})", $"factor of {meaning}");
}
