using System.Text.Json;
using Hawkline.Events;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Text;

namespace Hawkline.Models;

/// <summary>Reads a model file. Each kind of baseline, factor and impact is registered here, and reads its own parameters.</summary>
internal static class ModelReader
{
    public const string Format = "hawkline-model";

    public const int Version = 1;

    private static readonly Dictionary<string, Func<JsonValue, Baseline>> BaselineKinds = new()
    {
        ["constant"] = ConstantBaseline.Read,
        ["state"] = StateBaseline.Read,
        ["steps"] = StepsBaseline.Read,
        ["cosine"] = CosineBaseline.Read,
        ["linear"] = LinearBaseline.Read,
    };

    private static readonly Dictionary<string, Func<JsonValue, Factor>> FactorKinds = new()
    {
        ["exp"] = ExpFactor.Read,
        ["table"] = TableFactor.Read,
        ["bins"] = BinsFactor.Read,
        ["linear"] = LinearFactor.Read,
    };

    private static readonly Dictionary<string, Func<JsonValue, Impact>> ImpactKinds = new()
    {
        ["categorical"] = CategoricalImpact.Read,
        ["perceptron"] = PerceptronImpact.Read,
    };

    private static readonly string[] FitKeys = (
        "method spec window windowIncludesEnd events tiedShare parameters logLikelihood transitionLogLikelihood leastSquares aic bic "
        + $"converged warnings priceJumps unreachedParameters seKind seNote {ObservedRadius.Key} {MissedTransitions.Key}"
    ).Split(' ');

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

        int version = root["version"].Integer;
        if (version != Version)
        {
            throw root["version"]
                .Fault(
                    $"the file has version {Words.Count(version)}, and this Hawkline reads version {Words.Count(Version)}. "
                        + (version > Version ? "Update Hawkline." : $"Write {Words.Count(Version)}.")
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
            json.Optional("factor") is { } factor ? ReadPart(factor, "factor kind", FactorKinds) : null,
            (json.Optional("impacts")?.Items ?? []).Select(impact => ReadPart(impact, "impact kind", ImpactKinds))
        );
        json.RefuseUnreadKeys();
        return (json.Optional("impacts") ?? json).Build(() => HawkesModel.CheckImpacts(intensity, types));
    }

    private static KernelTerm ReadTerm(JsonValue json, IReadOnlyList<string> types, StateProcess? states)
    {
        (string source, double weight, string? state) = (
            json["source"].Text,
            json.Parameter("weight", Require.NotNegative),
            json.Optional("state")?.Text
        );
        string name = json["kind"].Text;
        KernelKind kind = json["kind"]
            .Build(() => KernelKind.Named(Require.OneOf("kernel kind", name, [.. KernelKind.All.Select(each => each.Name)]))!);
        double[] values = [.. kind.Parameters.Select(parameter => json.Parameter(parameter.Name, parameter.Check))];
        double delay = json.Optional("delay")?.Checked("delay", Require.NotNegative) ?? 0;
        return Finish(json, json.Build(() => HawkesModel.Check(new(source, weight, kind.Create(values), state, delay), types, states)));
    }

    private static T ReadPart<T>(JsonValue json, string noun, Dictionary<string, Func<JsonValue, T>> kinds)
        where T : ModelPart
    {
        string kind = json["kind"].Text;
        return Finish(json, kinds[json["kind"].Build(() => Require.OneOf(noun, kind, [.. kinds.Keys]))](json));
    }

    /// <summary>Adds the part's standard errors, and refuses any key that is left.</summary>
    private static T Finish<T>(JsonValue json, T part)
        where T : ModelPart
    {
        (JsonValue? errors, JsonValue? notes) = (json.Optional("se"), json.Optional("seNotes"));
        json.RefuseUnreadKeys();
        return errors is null
            ? part
            : part.WithErrors(
                errors.Members.Select(each => (each.Key, errors.Optional(each.Key)?.Number, notes?.Optional(each.Key)?.Text))
            );
    }

    /// <summary>Keys that this reader has no use for are kept, so that saving the model again loses nothing.</summary>
    private static FitSummary ReadFit(JsonValue json)
    {
        FitSummary fit = ReadFigures(json).WithErrors(json.Optional("seKind")?.Text, json.Optional("seNote")?.Text);
        return fit.With(fit.Warnings, [.. json.Members.Where(member => !FitKeys.Contains(member.Key)).Select(Copy)]);

        static Action<Utf8JsonWriter> Copy(KeyValuePair<string, JsonValue> member) =>
            writer =>
            {
                writer.WritePropertyName(member.Key);
                member.Value.WriteTo(writer);
            };
    }

    private static FitSummary ReadFigures(JsonValue json) =>
        new(json["method"].Text, json.Optional("spec")?.Text, ReadWindow(json), json.Optional("warnings")?.Texts() ?? [])
        {
            Events = json["events"].Integer,
            PriceJumps = JumpSizes.Read(json),
            Parameters = json["parameters"].Integer,
            LogLikelihood = json.Optional("logLikelihood")?.Number ?? double.NegativeInfinity,
            LeastSquares = json.Optional("leastSquares")?.Number,
            TransitionLogLikelihood = json.Optional("transitionLogLikelihood")?.Number,
            TiedShare = json.Optional("tiedShare")?.Number,
            Converged = json["converged"].Boolean,
            UnreachedParameters = json.Optional("unreachedParameters")?.Integer ?? 0,
            ObservedRadius = json.Optional(ObservedRadius.Key) is { } radius ? ObservedRadius.Read(radius) : null,
            MissedTransitions = json.Optional(MissedTransitions.Key) is { } missed ? MissedTransitions.Read(missed) : null,
        };

    private static Window ReadWindow(JsonValue json) =>
        new(json["window"]["from"].Time, json["window"]["to"].Time, json.Optional("windowIncludesEnd")?.Boolean ?? false);
}
