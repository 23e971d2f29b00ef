namespace Hawkline.Estimation.Branching;

/// <summary>The methods' names in options and files.</summary>
internal static class BranchingMethods
{
    private static readonly string[] Names = ["nphc", "wiener-hopf", "adm4"];

    public static string Name(this BranchingMethod method) => Names[(int)method];

    public static BranchingMethod? Parse(string name) => Array.IndexOf(Names, name) is >= 0 and int index ? (BranchingMethod)index : null;
}
