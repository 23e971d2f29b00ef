using Hawkline.Data.Options;
using Hawkline.Models.Specs;
using Hawkline.Text;

namespace Hawkline.Cli.Studies.Definition;

/// <summary>
/// Reads the lists <c>models</c> and <c>branching</c>. An item is a spec or a method, or a table of one with its options.
/// </summary>
internal static class Recipes
{
    public static Recipe[] Models(Setting? list, Setting root, IEnumerable<KeyValuePair<string, string>> shared) => Read(list, item =>
        {
            Setting spec = item.IsTable
                ? item["spec"] ?? throw item.Fault("this model has no spec. Add one, as in spec = \"std-1\".")
                : item;
            spec.Check(() => ModelSpec.Parse(spec.Text));
            Recipe model = Named(item, spec.Text.Trim(), StudyOptions.OfFits, shared);
            (item.IsTable ? item : root).Check(() => OptionValues.OfKeys(model.Options).ToFitOptions(ModelSpec.Parse(model.Spec)));
            return model;
        });

    public static Recipe[] Branching(Setting? list, IEnumerable<KeyValuePair<string, string>> shared, Action<string> note) =>
        Read(list, item =>
        {
            string method = (item.IsTable ? item["method"] : item)?.Text ?? "nphc";
            Recipe estimate = Named(item, method, StudyOptions.OfBranching, [.. shared, new("method", method)]) with { Spec = "" };
            var given = OptionValues.OfKeys(estimate.Options);
            item.Check(() => BranchingFlags.Read(given));
            Array.ForEach(BranchingFlags.Idle(given), idle => note($"{estimate.Name}: {idle.Replace("--", "", StringComparison.Ordinal)}"));
            return estimate;
        });

    private static Recipe[] Read(Setting? list, Func<Setting, Recipe> read)
    {
        List<Recipe> recipes = [];
        foreach (Setting item in list?.Items ?? [])
        {
            Recipe recipe = read(item);
            recipes.Add(
                recipes.Exists(other => other.Name == recipe.Name)
                    ? throw item.Fault($"{Words.Quote(recipe.Name)} is listed twice. Remove one, or give each a name of its own.")
                    : recipe
            );
        }

        return [.. recipes];
    }

    /// <summary>Without a name of its own it is called by its spec, followed by the options that only it has.</summary>
    private static Recipe Named(Setting item, string spec, OptionSpec[] known, IEnumerable<KeyValuePair<string, string>> shared)
    {
        SortedDictionary<string, string> options = item.IsTable ? StudyOptions.Take(item, known) : new(StringComparer.Ordinal);
        string name = string.Join(
            ' ',
            options.Where(option => option.Value != spec).Select(option => $"{option.Key}={option.Value}").Prepend(spec)
        );
        if (item.IsTable)
        {
            name =
                item["name"] is not { } given ? name
                : given.Text is { Length: > 0 } text ? text
                : throw given.Wrong("a name");
            item.RefuseOthers();
        }

        foreach ((string key, string value) in shared)
        {
            options.TryAdd(key, value);
        }

        return new Recipe(name, spec, options);
    }
}
