using Hawkline.Events;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Kernels;
using Hawkline.Text;

namespace Hawkline.Models.Files;

/// <summary>Reads a model file. Each kind of part is registered here, and reads its own parameters.</summary>
internal static class ModelReader
{
    public const string Format = "hawkline-model";

    public const int Version = 1;

    private static readonly Dictionary<string, Func<JsonValue, Kernel>> KernelKinds = new() { ["exp"] = ExpKernel.Read };

    private static readonly Dictionary<string, Func<JsonValue, Baseline>> BaselineKinds = new()
    {
        ["constant"] = ConstantBaseline.Read,
        ["state"] = StateBaseline.Read,
    };

    private static readonly Dictionary<string, Func<JsonValue, Factor>> FactorKinds = new()
    {
        ["exp"] = ExpFactor.Read,
        ["table"] = TableFactor.Read,
    };

    public static HawkesModel Read(JsonValue root)
    {
        CheckFormat(root);
        string[] names = root["types"].Texts();
        IReadOnlyList<string> types = root["types"].Build(() => Require.Names("type", names));
        StateProcess? states = root.Optional("states") is { } block ? ReadStates(block) : null;
        var intensities = new Dictionary<string, TypeIntensity>();
        foreach (JsonValue item in root["intensities"].Items)
        {
            TypeIntensity intensity = ReadIntensity(item, types, states);
            if (!intensities.TryAdd(intensity.Type, intensity))
            {
                throw item.Fault($"the type {Words.Quote(intensity.Type)} has a second intensity. Keep one.");
            }
        }

        if (types.FirstOrDefault(type => !intensities.ContainsKey(type)) is { } missing)
        {
            throw root["intensities"].Fault($"the type {Words.Quote(missing)} has no intensity. Add one.");
        }

        DataSettings data = root.Optional("data") is { } settings ? DataBlock.Read(settings) : new DataSettings();
        FitSummary? fit = root.Optional("fit") is { } summary ? ReadFit(summary) : null;
        return (root.Optional("states") ?? root).Build(() =>
            new HawkesModel(types.Select(type => intensities[type]), states) { Data = data, Fit = fit }
        );
    }

    private static void CheckFormat(JsonValue root)
    {
        if (root.Optional("format")?.Text != Format)
        {
            throw root.Fault($"this is not a model file, which has \"format\": \"{Format}\". Write one with 'hawkline fit --out'.");
        }

        if (root["version"].Integer != Version)
        {
            throw root["version"]
                .Fault(
                    $"the file has version {root["version"].Text}, and this Hawkline reads version {Words.Count(Version)}. Update Hawkline."
                );
        }
    }

    private static StateProcess ReadStates(JsonValue json)
    {
        (string column, string[] names) = (json["column"].Text, json["names"].Texts());
        KeyValuePair<string, double[][]>[] transitions =
        [
            .. json["transitions"]
                .Members.Select(matrix => KeyValuePair.Create(matrix.Key, matrix.Value.Items.Select(row => row.Numbers()).ToArray())),
        ];
        json.RefuseUnreadKeys("se");
        return json.Build(() => new StateProcess(column, names, transitions));
    }

    private static TypeIntensity ReadIntensity(JsonValue json, IReadOnlyList<string> types, StateProcess? states)
    {
        string type = json["type"].Text;
        var intensity = new TypeIntensity(
            json["type"].Build(() => Require.OneOf("type", type, types)),
            ReadPart(json["baseline"], "baseline kind", BaselineKinds),
            (json.Optional("kernels")?.Items ?? []).Select(term => ReadTerm(term, types, states)),
            json.Optional("factor") is { } factor ? ReadPart(factor, "factor kind", FactorKinds) : null
        );
        json.RefuseUnreadKeys();
        return intensity;
    }

    private static KernelTerm ReadTerm(JsonValue json, IReadOnlyList<string> types, StateProcess? states)
    {
        (string source, double weight, string? state) = (
            json["source"].Text,
            json.Parameter("weight", Require.NotNegative),
            json.Optional("state")?.Text
        );
        var term = new KernelTerm(source, weight, ReadPart(json, "kernel kind", KernelKinds), state);
        return json.Build(() => HawkesModel.Check(term, types, states));
    }

    private static T ReadPart<T>(JsonValue json, string noun, Dictionary<string, Func<JsonValue, T>> kinds)
    {
        string kind = json["kind"].Text;
        T part = kinds[json["kind"].Build(() => Require.OneOf(noun, kind, [.. kinds.Keys]))](json);
        json.RefuseUnreadKeys("se");
        return part;
    }

    private static FitSummary ReadFit(JsonValue json) =>
        new(json["method"].Text, json.Optional("spec")?.Text, ReadWindow(json), json.Optional("warnings")?.Texts() ?? [])
        {
            Events = json["events"].Integer,
            Parameters = json["parameters"].Integer,
            LogLikelihood = json.Optional("logLikelihood")?.Number ?? double.NegativeInfinity,
            TransitionLogLikelihood = json.Optional("transitionLogLikelihood")?.Number,
            TiedShare = json.Optional("tiedShare")?.Number,
            Converged = json["converged"].Boolean,
        };

    private static Window ReadWindow(JsonValue json) =>
        new(json["window"]["from"].Time, json["window"]["to"].Time, json.Optional("windowIncludesEnd")?.Boolean ?? false);
}
