using Hawkline.Events;
using Hawkline.Events.Encodings;
using Hawkline.Intensity;
using Hawkline.Models.Specs;
using Hawkline.Text;

namespace Hawkline.Estimation;

/// <summary>Episodes made ready for one spec: common types and states, learnt columns, and the events in source groups.</summary>
internal sealed class FitData
{
    /// <summary>One type's information matrix has the square of this many entries.</summary>
    private const int MostTerms = 1000;

    private readonly int[] _states;

    public FitData(ModelSpec spec, IReadOnlyList<EventSeries> episodes)
    {
        Events.Episodes.RequireTime(episodes);
        Spec = spec;
        Types = Events.Episodes.Types(episodes);
        Counts = Events.Episodes.Counts(episodes, Types);
        if (Counts.Sum() == 0)
        {
            throw new InputException(
                $"{Words.List(episodes.Select(episode => episode.Name), 3)}: "
                    + $"there are no events in the window {Window.Around(episodes)}. "
                    + "Check --from and --to, and the scheme or the column of types."
            );
        }

        Encodings = LearntEncoding.Learn(spec.Columns, episodes);
        Episodes = [.. episodes.Select(episode => LearntEncoding.Apply(Encodings, Events.Episodes.WithTypes(episode, Types)))];
        if (spec.KernelState is { } column)
        {
            StateNames = Events.Episodes.LabelNames(Episodes, column);
            States = [.. Episodes.Select(episode => Events.Episodes.LabelCodes(episode, column, StateNames))];
        }

        _states = States is null ? [SourceGroups.AnyState] : [.. Enumerable.Range(0, StateNames.Length)];
        CheckSize();
        Book = new FitBook(spec, Episodes, Types.Length);
        Sources = new SourceGroups(
            Episodes,
            States,
            Enumerable.Range(0, Types.Length).SelectMany(SlotsOf).Select(slot => (slot.Source, slot.State))
        );
        HasEvents =
        [
            .. Enumerable
                .Range(0, Sources.Count)
                .Select(group =>
                    Episodes
                        .Where(
                            (episode, index) =>
                                Sources.Position(group, index, episode.FirstRow)
                                < Sources.Position(group, index, episode.RowsBefore(episode.To))
                        )
                        .Any()
                ),
        ];
        Changes = Book.Design.IsSteady ? null : [.. Episodes.Select((episode, index) => Book.Design.Changes(index, episode.Rows))];
        Scales = new TimeScales(Episodes);
    }

    public ModelSpec Spec { get; }

    public string[] Types { get; }

    /// <summary>The scored events of each type.</summary>
    public int[] Counts { get; }

    public LearntEncoding[] Encodings { get; }

    public EventSeries[] Episodes { get; }

    public string[] StateNames { get; } = [];

    /// <summary>For each episode, each row's state. Null without kernel states.</summary>
    public short[][]? States { get; }

    public FitBook Book { get; }

    public SourceGroups Sources { get; }

    /// <summary>
    /// Whether each source group has an event inside a window, before its very end. History alone cannot tell a weight from its decay.
    /// </summary>
    public bool[] HasEvents { get; }

    public TimeScales Scales { get; }

    /// <summary>For each episode, the rows that change the baseline or the factor. Null if none can.</summary>
    public bool[][]? Changes { get; }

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

    public Timeline TimelineOf(int target) => TimelineBuilder.Build(Episodes, Sources, GroupsOf(target), target, Changes);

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
                    + "prices or sizes, name the right one with --type-column. Otherwise use fewer states or terms, or cross=none."
            );
        }
    }
}
