namespace Hawkline.Papers.Writing;

/// <summary>What a study's paper reports, what the run found, and whether the two agree by the rule that the claim states.</summary>
internal sealed record Verdict(string Study, string Claim, string Found, bool Holds)
{
    public string Word => Holds ? "holds" : "does not hold";

    public string[] Cells() => [Study, Claim, Found, Word];
}
