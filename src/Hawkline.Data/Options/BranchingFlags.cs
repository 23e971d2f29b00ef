using Hawkline.Estimation.Branching;
using Hawkline.Text;

namespace Hawkline.Data.Options;

/// <summary>The options of a branching estimate, in <c>branching</c> or a study.</summary>
internal static class BranchingFlags
{
    private static readonly (string Option, BranchingMethod[] Methods)[] Uses =
    [
        ("half-width", [BranchingMethod.Nphc, BranchingMethod.WienerHopf]),
        ("bootstrap", [BranchingMethod.Nphc]),
        ("shortest-lag", [BranchingMethod.WienerHopf]),
        ("decay", [BranchingMethod.Adm4]),
        ("lasso", [BranchingMethod.Adm4]),
        ("nuclear", [BranchingMethod.Adm4]),
    ];

    public static OptionSpec[] All =>
        [
            new("method", "NAME", "The estimator: nphc (the default), wiener-hopf or adm4."),
            new("half-width", "D", "For nphc and wiener-hopf: H, the longest lag, such as 1s. Default: from the covariance density."),
            new("bootstrap", "N", "For nphc: refit N resamples, for standard errors; 0 for none. Default: 100, or 30 above 32 types."),
            new("shortest-lag", "D", "For wiener-hopf: the width of the first bins, such as 10us. Default: from the shortest gaps."),
            new("decay", "RATE", "For adm4: the kernels' decay for each second. Default: the most likely one."),
            new("lasso", "WEIGHT", "For adm4: the penalty on the sum of the entries, such as 0.001. Default: 0."),
            new("nuclear", "WEIGHT", "For adm4: the penalty on the sum of the singular values, such as 0.001. Default: 0."),
        ];

    public static BranchingOptions Read(OptionValues given)
    {
        double? Seconds(string name) => given.Duration(name) is { } seconds ? TimeText.ToDouble(seconds) : null;
        double Penalty(string name) => given.Number(name, value => value is >= 0 and <= 1e6, "a weight from 0 to 1e6, such as 0.001") ?? 0;

        return new BranchingOptions
        {
            Method = MethodOf(given),
            HalfWidth = Seconds("half-width"),
            Replicates = given.CountOrZero("bootstrap", 10, 10_000),
            ShortestLag = Seconds("shortest-lag"),
            Decay = given.Number(
                "decay",
                value => value is > 1e-30 and < 1e30,
                "a rate for each second, such as 200 for a time scale of 5ms"
            ),
            Lasso = Penalty("lasso"),
            Nuclear = Penalty("nuclear"),
            Seed = given.Seed,
        };
    }

    /// <summary>A sentence on the options that the method does not use, if there are any.</summary>
    public static string[] Idle(OptionValues given)
    {
        BranchingMethod method = MethodOf(given);
        string[] idle = [.. Uses.Where(use => given.Has(use.Option) && !use.Methods.Contains(method)).Select(use => use.Option)];
        string names = Words.List(idle.Select(OptionValues.Named));
        return idle.Length == 0 ? [] : [$"{names} had no effect, since the method is {method.Name()}."];
    }

    private static BranchingMethod MethodOf(OptionValues given) =>
        BranchingMethods.Parse(given.Text("method") ?? "nphc") ?? throw given.Wrong("method", "nphc, wiener-hopf or adm4");
}
