using Hawkline.Models;
using Hawkline.Models.Kernels;

namespace Hawkline.Summaries;

/// <summary>One number of a model, as a row of a tidy table.</summary>
/// <param name="Target">The type whose intensity it belongs to. For a transition, the type of the event.</param>
/// <param name="Part"><c>baseline</c>, <c>link</c>, <c>factor</c>, <c>impact</c>, <c>kernel</c> or <c>transition</c>.</param>
/// <param name="Kind">The part's kind, such as <c>exp</c>.</param>
/// <param name="Name">The parameter. For a transition, the state after the event.</param>
/// <param name="Value">Its value.</param>
/// <param name="StandardError">Null where it has none.</param>
internal sealed record ModelParameter(string Target, string Part, string? Kind, string Name, double Value, double? StandardError)
{
    public const string Transition = "transition";

    public string? Source { get; private init; }

    /// <summary>A kernel term's state, or the state before a transition.</summary>
    public string? State { get; private init; }

    /// <summary>The column of which the name is a label, where the part has one value for each label.</summary>
    public string? LabelColumn { get; private init; }

    /// <summary>A kernel term's place among those of its source and state, from 1.</summary>
    public int? Term { get; private init; }

    /// <summary>Whether it shapes a term of no weight, so that its value says nothing.</summary>
    public bool IsIdle { get; private init; }

    /// <summary>Whether it is a rate or a length of time, which vary over decades.</summary>
    public bool IsScale { get; private init; }

    public static IEnumerable<ModelParameter> Of(HawkesModel model) =>
        model.Intensities.SelectMany(Of).Concat(model.States is { } states ? Transitions(model.Types, states) : []);

    /// <summary>The parameter without what varies from day to day.</summary>
    public ModelParameter Bare() => this with { Value = 0, StandardError = null, IsIdle = false };

    private static IEnumerable<ModelParameter> Of(TypeIntensity intensity) =>
        [
            .. Of(intensity.Type, "baseline", intensity.Baseline.Kind, intensity.Baseline),
            .. Of(intensity.Type, "link", intensity.Link.Kind, intensity.Link),
            .. intensity.Factor is { } factor ? Of(intensity.Type, "factor", factor.Kind, factor) : [],
            .. intensity.Impacts.SelectMany(impact =>
                Of(intensity.Type, "impact", impact.Kind, impact).Select(parameter => parameter with { Source = impact.Source })
            ),
            .. intensity
                .Kernels.GroupBy(term => (term.Source, term.State))
                .SelectMany(kernel => kernel.SelectMany((term, at) => Of(intensity.Type, term, at + 1))),
        ];

    private static IEnumerable<ModelParameter> Of(string target, KernelTerm term, int place) =>
        Of(target, "kernel", term.Shape.Kind, term)
            .Where(parameter => parameter is not { Name: "delay", Value: 0 })
            .Select(parameter =>
                parameter with
                {
                    Source = term.Source,
                    State = term.State,
                    Term = place,
                    IsIdle = term.Weight == 0 && parameter.Name != "weight",
                    IsScale = term.Shape.Family.Parameters.Any(own =>
                        own.Name == parameter.Name && own.Role is ParameterRole.Rate or ParameterRole.Duration
                    ),
                }
            );

    private static IEnumerable<ModelParameter> Of(string target, string role, string kind, ModelPart part) =>
        part.ParameterNames.Zip(part.ParameterValues, (name, value) =>
            new ModelParameter(target, role, kind, name, value, part.StandardErrors.GetValueOrDefault(name))
            {
                LabelColumn = part.ReadsLabels ? part.Columns.Single() : null,
            }
        );

    private static IEnumerable<ModelParameter> Transitions(IReadOnlyList<string> types, StateProcess states) =>
        from type in types
        from before in states.Names.Index()
        from after in states.Names.Index()
        select new ModelParameter(type, Transition, null, after.Item, states.Transitions[type][before.Index][after.Index], null)
        {
            State = before.Item,
        };
}
