using Hawkline.Events;
using Hawkline.Events.Encodings;
using Hawkline.Intensity;
using Hawkline.Intensity.Exponential;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Impacts;
using Hawkline.Models.Parameters;
using Hawkline.Models.Specs;
using Hawkline.Text;

namespace Hawkline.Estimation.Parameters;

/// <summary>Episodes made ready for one spec: common types and states, learnt columns, source groups, and the parts' coordinates.</summary>
internal sealed class FitData
{
    /// <summary>One type's information matrix has the square of this many entries.</summary>
    private const int MostTerms = 1000;

    private readonly int[] _states;

    /// <param name="spec">The form of the model.</param>
    /// <param name="episodes">The episodes, or only the outlines of streamed ones.</param>
    /// <param name="streamed">What a pass over streamed episodes has found out about them.</param>
    public FitData(ModelSpec spec, IReadOnlyList<EventSeries> episodes, StreamedData? streamed = null)
    {
        Events.Episodes.RequireTime(episodes);
        Types = Events.Episodes.Types(episodes);
        Counts = streamed?.Counts ?? Events.Episodes.Counts(episodes, Types);
        RequireEvents(Counts.Sum(), episodes);
        PartSpec Resolved(PartSpec member) => member with { Columns = BookCovariates.Resolve(member.Columns, episodes, Notes.Add) };
        Spec = spec =
            streamed is null && spec.Factor is { } factor && BookCovariates.IsOpen(factor.Columns)
                ? spec.With(PartSpec.Product(factor.Members.Select(Resolved)))
                : spec;
        Encodings = streamed?.Encodings ?? LearntEncoding.Learn(spec.Columns, episodes);
        Episodes =
        [
            .. episodes.Select(episode =>
                LearntEncoding.Apply(streamed is null ? Encodings : [], Events.Episodes.WithTypes(episode, Types))
            ),
        ];
        if (spec.KernelState is { } column)
        {
            StateNames = Events.Episodes.LabelNames(Episodes, column);
            States = [.. Episodes.Select(episode => Events.Episodes.LabelCodes(episode, column, StateNames))];
        }

        _states = States is null ? [SourceGroups.AnyState] : [.. Enumerable.Range(0, StateNames.Length)];
        CheckSize();
        var parts = new PartData(Episodes, Types, Counts, spec.FixesScale);
        Baseline = BaselineKind.Known.Named(spec.Baseline.Kind).Parameterise(spec.Baseline, parts);
        Factor = streamed?.Factor ?? (spec.Factor is { } named ? FactorKind.Known.Named(named.Kind).Parameterise(named, parts) : null);
        Impacts = spec is { Marks: { } marks, Terms.Count: > 0 }
            ? [.. Types.Select((_, source) => ImpactKind.Known.Named(marks.Kind).Parameterise(marks, parts, source))]
            : [];
        Design = DesignOf(Baseline.Labels, spec.Structure.Factor == FactorForm.LogLinear ? Factor as RowFactorParameters : null);
        Changes = Design.IsSteady ? null : [.. Episodes.Select((episode, index) => Design.Changes(index, episode.Rows))];
        Sources = new SourceGroups(
            Episodes,
            States,
            Enumerable.Range(0, Types.Length).SelectMany(SlotsOf).Select(slot => (slot.Source, slot.State))
        );
        IsStreamed = streamed is not null;
        Scales = new TimeScales(streamed?.Sample ?? Episodes, Episodes);
    }

    /// <summary>With the columns that <c>book</c> and <c>*</c> stand for.</summary>
    public ModelSpec Spec { get; }

    /// <summary>What was assumed about those columns.</summary>
    public List<string> Notes { get; } = [];

    public string[] Types { get; }

    /// <summary>The scored events of each type.</summary>
    public int[] Counts { get; }

    public LearntEncoding[] Encodings { get; }

    /// <summary>Of streamed episodes, only the outlines.</summary>
    public EventSeries[] Episodes { get; }

    public string[] StateNames { get; } = [];

    /// <summary>For each episode, each row's state. Null without kernel states.</summary>
    public short[][]? States { get; }

    public BaselineParameters Baseline { get; }

    public FactorParameters? Factor { get; }

    /// <summary>For each source type. Empty without marks.</summary>
    public ImpactParameters[] Impacts { get; }

    /// <summary>What a baseline by state and a log-linear factor read from each row.</summary>
    public DesignMatrix Design { get; }

    /// <summary>For each episode, the rows that change that matrix. Null if none can.</summary>
    public bool[][]? Changes { get; }

    public SourceGroups Sources { get; }

    public TimeScales Scales { get; }

    private bool IsStreamed { get; }

    public static void RequireEvents(long events, IReadOnlyList<EventSeries> episodes)
    {
        if (events == 0)
        {
            throw new InputException(
                $"{Words.List(episodes.Select(episode => episode.Name), 3)}: "
                    + $"there are no events in the window {Window.Around(episodes)}. "
                    + $"Check {OptionName.From} and {OptionName.To}, and the scheme or the column of types."
            );
        }
    }

    /// <summary>A target's kernel terms, by source, then state, then the spec's term.</summary>
    public TermSlot[] SlotsOf(int target)
    {
        List<TermSlot> slots = [];
        for (int source = 0; source < Types.Length; source++)
        {
            foreach (int state in Spec.Cross || source == target ? _states : [])
            {
                slots.AddRange(Spec.Terms.Select((term, index) => new TermSlot(source, state, index, term)));
            }
        }

        return [.. slots];
    }

    public int[] GroupsOf(int target) => Array.ConvertAll(SlotsOf(target), slot => Sources.IndexOf(slot.Source, slot.State));

    /// <summary>
    /// Whether a term's source has an event inside a window, before its very end. History alone cannot tell a weight from its decay.
    /// </summary>
    public bool HasEvents(TermSlot slot) => IsStreamed ? Counts[slot.Source] > 0 : HasEvents(Sources.IndexOf(slot.Source, slot.State));

    /// <summary>The same for a source group.</summary>
    public bool HasEvents(int group)
    {
        bool InWindow(EventSeries episode, int index) =>
            Sources.Position(group, index, episode.FirstRow) < Sources.Position(group, index, episode.RowsBefore(episode.To));
        return Episodes.Where(InWindow).Any();
    }

    public Timeline TimelineOf(int target) => TimelineBuilder.Build(Episodes, Sources, GroupsOf(target), target, Changes);

    private static DesignMatrix DesignOf(LabelCounts? rates, RowFactorParameters? factor) =>
        new()
        {
            Rates = rates?.Names.Length ?? 1,
            RateCodes = rates?.Codes,
            Coefficients = factor?.Form.ParameterNames.Count ?? 0,
            Labels = factor?.Labels,
            Numbers = factor?.Numbers,
        };

    private void CheckSize()
    {
        long terms = (long)(Spec.Cross ? Types.Length : 1) * _states.Length * Spec.Terms.Count;
        if (terms > MostTerms)
        {
            throw new InputException(
                $"The model {Words.Quote(Spec.ToString())} would have {Words.Count(terms)} kernel terms for each of "
                    + $"{Words.Count(Types.Length, "type")}, "
                    + $"and at most {Words.Count(MostTerms)} can be fitted. Use fewer types, states or terms, or cross=none."
            );
        }

        long parameters =
            (Types.Length * (1 + terms))
            + (Types.Length * terms / Math.Max(1, Spec.Terms.Count) * Spec.Terms.Sum(term => term.Held.Count(value => value is null)));
        if (parameters > Limits.Parameters)
        {
            throw new InputException(
                $"The model {Words.Quote(Spec.ToString())} would have about {Words.Count(parameters)} parameters, and the limit is "
                    + $"{Words.Count(Limits.Parameters)}. The data has {Words.Count(Types.Length, "type")}. If its column of types holds "
                    + $"prices or sizes, name the right one with {OptionName.TypeColumn}. Otherwise use fewer states or terms, or "
                    + "cross=none."
            );
        }
    }
}

/// <summary>One kernel term of a target: its source type, its state or −1, and which of the spec's terms it is.</summary>
internal sealed record TermSlot(int Source, int State, int Index, TermSpec Spec);

/// <summary>What stands in for the rows of episodes that are not kept in memory.</summary>
/// <param name="Counts">The scored events of each type.</param>
/// <param name="Sample">Some of the events, whose gaps give the time scales.</param>
/// <param name="Factor">The factor's coordinates.</param>
/// <param name="Encodings">The learnt columns.</param>
internal sealed record StreamedData(int[] Counts, EventSeries[] Sample, FactorParameters Factor, LearntEncoding[] Encodings);
