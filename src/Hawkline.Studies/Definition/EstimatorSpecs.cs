using Hawkline.Data.Options;
using Hawkline.Models.Specs;
using Hawkline.Text;

namespace Hawkline.Studies.Definition;

/// <summary>
/// Reads the lists <c>models</c> and <c>branching</c>. An item is a spec or a method, or a table of one with its options.
/// </summary>
internal static class EstimatorSpecs
{
    public static EstimatorSpec[] Models(Setting? list, Setting root, IEnumerable<KeyValuePair<string, string>> shared) =>
        Read(list, item =>
        {
            Setting spec = item.IsTable
                ? item["spec"] ?? throw item.Fault("this model has no spec. Add one, as in spec = \"std-1\".")
                : item;
            spec.Check(() => ModelSpec.Parse(spec.Text));
            EstimatorSpec model = Named(item, spec.Text.Trim(), StudyKeys.OfFits, shared);
            (item.IsTable ? item : root).Check(() => OptionValues.OfKeys(model.Options).ToFitOptions(ModelSpec.Parse(model.Spec)));
            return model;
        });

    public static EstimatorSpec[] Branching(Setting? list, IEnumerable<KeyValuePair<string, string>> shared, Action<string> note) =>
        Read(list, item =>
        {
            string method = (item.IsTable ? item["method"] : item)?.Text ?? "nphc";
            EstimatorSpec estimate = Named(item, method, StudyKeys.OfBranching, [.. shared, new("method", method)]) with { Spec = "" };
            var given = OptionValues.OfKeys(estimate.Options);
            item.Check(() => given.ToBranchingOptions(unused => note($"{estimate.Name}: {unused}")));
            return estimate;
        });

    private static EstimatorSpec[] Read(Setting? list, Func<Setting, EstimatorSpec> read)
    {
        List<EstimatorSpec> estimators = [];
        foreach (Setting item in list?.Items ?? [])
        {
            EstimatorSpec estimator = read(item);
            estimators.Add(
                estimators.Exists(other => other.Name == estimator.Name)
                    ? throw item.Fault($"{Words.Quote(estimator.Name)} is listed twice. Remove one, or give each a name of its own.")
                    : estimator
            );
        }

        return [.. estimators];
    }

    /// <summary>Without a name of its own it is called by its spec, followed by the options that only it has.</summary>
    private static EstimatorSpec Named(Setting item, string spec, OptionSpec[] known, IEnumerable<KeyValuePair<string, string>> shared)
    {
        SortedDictionary<string, string> options = item.IsTable ? StudyKeys.Take(item, known) : new(StringComparer.Ordinal);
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

        return new EstimatorSpec(name, spec, options);
    }
}
