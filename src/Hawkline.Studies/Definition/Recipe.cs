namespace Hawkline.Cli.Studies.Definition;

/// <summary>One model to fit, or one branching estimate to make, on every input.</summary>
/// <param name="Name">What the tables call it.</param>
/// <param name="Spec">The model. Empty for a branching estimate.</param>
/// <param name="Options">Those of <c>fit</c> or <c>branching</c>, by their names without the dashes.</param>
internal sealed record Recipe(string Name, string Spec, IReadOnlyDictionary<string, string> Options);
