using System.Text.Json;
using Hawkline.Events;
using Hawkline.Models.Baselines;
using Hawkline.Models.Book;
using Hawkline.Models.Factors;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Text;

namespace Hawkline.Models;

/// <summary>Reads a model file. Each kind of baseline, factor and impact reads its own parameters.</summary>
internal static class ModelReader
{
    public const string Format = "hawkline-model";

    /// <summary>The latest version. A file is written in the earliest one that can hold its parts.</summary>
    public const int Version = 2;

    private static readonly string[] FitKeys = (
        "method spec window windowIncludesEnd events tiedShare parameters logLikelihood transitionLogLikelihood leastSquares aic bic "
        + $"converged warnings priceJumps unreachedParameters seKind seNote {ObservedRadius.Key} {MissedTransitions.Key} "
        + PenaltySummary.Key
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
        BookModel? book = root.Optional(BookModel.Key) is { } market ? BookModel.Read(market) : null;
        HawkesModel model = (root.Optional("states") ?? root).Build(() =>
            new HawkesModel(types.Select(type => intensities[type]), states) { Data = data, Fit = fit, Book = book }
        );

        // Version 1 has no functions of columns.
        return root["version"].Integer == 1 ? model.WithOwnColumns(_ => true) : model;
    }

    private static void CheckFormat(JsonValue root)
    {
        if (root.Optional("format")?.Text != Format)
        {
            throw root.Fault(
                $"this is not a model file, which has \"format\": \"{Format}\". Write one with {OptionName.SaveModelCommand}."
            );
        }

        int version = root["version"].Integer;
        if (version is < 1 or > Version)
        {
            throw root["version"]
                .Fault(
                    $"the file has version {Words.Count(version)}, and this Hawkline reads up to version {Words.Count(Version)}. "
                        + (version > Version ? "Update Hawkline." : "Write 1.")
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
        Link link = json.Optional("link") is { } named ? Finish(named, Link.Read(named)) : Link.Identity;
        var intensity = new TypeIntensity(
            json["type"].Build(() => Require.OneOf("type", type, types)),
            (Baseline)ReadPart(json["baseline"], BaselineKind.Known),
            (json.Optional("kernels")?.Items ?? []).Select(term => ReadTerm(term, types, states, link)),
            json.Optional("factor") is { } factor ? (Factor)ReadPart(factor, FactorKind.Known) : null,
            (json.Optional("impacts")?.Items ?? []).Select(impact => (Impact)ReadPart(impact, ImpactKind.Known))
        )
        {
            Link = link,
        };
        json.RefuseUnreadKeys();
        return (json.Optional("impacts") ?? json).Build(() => HawkesModel.CheckImpacts(intensity, types));
    }

    private static KernelTerm ReadTerm(JsonValue json, IReadOnlyList<string> types, StateProcess? states, Link link)
    {
        (string source, double weight, string? state) = (
            json["source"].Text,
            json.Parameter("weight", (name, value) => HawkesModel.CheckWeight(Require.Finite(name, value), link)),
            json.Optional("state")?.Text
        );
        string name = json["kind"].Text;
        KernelKind kind = json["kind"].Build(() => KernelKind.Known.Named(name));
        double[] values = [.. kind.Parameters.Select(parameter => json.Parameter(parameter.Name, parameter.Check))];
        double delay = json.Optional("delay")?.Checked("delay", Require.NotNegative) ?? 0;
        return Finish(json, json.Build(() => HawkesModel.Check(new(source, weight, kind.Create(values), state, delay), types, states)));
    }

    private static ModelPart ReadPart<T>(JsonValue json, KindRegistry<T> kinds)
        where T : PartKind
    {
        string name = json["kind"].Text;
        return Finish(json, json["kind"].Build(() => kinds.Named(name)).Read(json));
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
            Penalty = json.Optional(PenaltySummary.Key) is { } penalty ? PenaltySummary.Read(penalty) : null,
        };

    private static Window ReadWindow(JsonValue json) =>
        new(json["window"]["from"].Time, json["window"]["to"].Time, json.Optional("windowIncludesEnd")?.Boolean ?? false);
}
