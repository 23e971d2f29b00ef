using System.Security.Cryptography;
using System.Text;
using Hawkline.Studies.Definition;
using Hawkline.Text;

namespace Hawkline.Studies.Storage;

/// <summary>
/// Where a result is stored: a digest of all that it depends on, after names that let a person find it. A change to anything here
/// orphans the results of every existing folder.
/// </summary>
/// <param name="Input">The folder's name, from the input's.</param>
/// <param name="Label">The start of the file's name.</param>
/// <param name="Digest">128 bits of SHA-256.</param>
internal sealed record Key(string Input, string Label, string Digest)
{
    private const int LongestName = 60;

    /// <summary>The input as it is read. Its name counts, since it can hold the trading hours, but its folder does not.</summary>
    public static Key Of(StudyDefinition study, int task)
    {
        StudyInput input = study.Inputs[task];
        string[] names = Array.ConvertAll(input.Paths, path =>
            input.Files.FirstOrDefault(file => path.StartsWith(file.Path, StringComparison.Ordinal)) is { } outer
                ? Path.GetFileName(outer.Path) + path[outer.Path.Length..].Replace('\\', '/')
                : Path.GetFileName(path)
        );
        return new Key(Safe(names[0]), "", "").Then(
            "",
            [
                $"format={Words.Exact(study.Format)}",
                .. names.Select(name => $"name={name}"),
                .. input.Files.Select(file => $"file={file.Sha256}"),
                .. Pairs(study.Data),
                .. study.TestFrom is { } from ? [$"test-from={TimeText.Exact(from)}"] : Array.Empty<string>(),
                .. study.TestTo is { } to ? [$"test-to={TimeText.Exact(to)}"] : Array.Empty<string>(),
                .. study.ByDay ? [study.NextDay ? "by-day" : "by-day alone"] : Array.Empty<string>(),
            ]
        );
    }

    public Key Fit(EstimatorSpec model) => Then(Safe(model.Spec), ["fit", model.Spec, .. Pairs(model.Options)]);

    public Key Branching(EstimatorSpec estimate) => Then("branching", ["branching", .. Pairs(estimate.Options)]);

    /// <summary>This fit, scored on another input.</summary>
    public Key ScoredOn(Key next) => Then($"{Label}-next", ["next", next.Digest]);

    private static IEnumerable<string> Pairs(IReadOnlyDictionary<string, string> options) =>
        options.OrderBy(option => option.Key, StringComparer.Ordinal).Select(option => $"--{option.Key}={option.Value}");

    /// <summary>A name that every file system takes, and that no shell or spreadsheet reads anything into.</summary>
    private static string Safe(string text) =>
        string.Concat(text.Take(LongestName).Select((mark, at) => char.IsAsciiLetterOrDigit(mark) || (mark == '-' && at > 0) ? mark : '_'));

    private Key Then(string label, string[] parts)
    {
        string text = string.Concat(parts.Prepend(Digest).Select(part => $"{Words.Exact(part.Length)}:{part}"));
        return new Key(Input, label, Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 16));
    }
}
