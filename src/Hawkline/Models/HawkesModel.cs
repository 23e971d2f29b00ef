using Hawkline.Books;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Events.Encodings;
using Hawkline.Models.Book;
using Hawkline.Models.Factors;
using Hawkline.Models.History;
using Hawkline.Models.Kernels;
using Hawkline.Text;

namespace Hawkline.Models;

/// <summary>A state-dependent Hawkes process: an intensity for each event type. It is immutable, and valid once built.</summary>
public sealed class HawkesModel
{
    /// <summary>Builds a model whose types are those of the intensities, in their order.</summary>
    /// <param name="intensities">One for each type.</param>
    /// <param name="states">Needed if any kernel term names a state.</param>
    /// <exception cref="InputException">A part names a type or a state that the model lacks, or a negative weight has no link.</exception>
    public HawkesModel(IEnumerable<TypeIntensity> intensities, StateProcess? states = null)
    {
        Intensities = Require.Items(intensities).AsReadOnly();
        Types = Require.Names("type", Intensities.Select(intensity => intensity.Type));
        States = states;
        foreach (KernelTerm term in Intensities.SelectMany(intensity => intensity.Kernels))
        {
            Check(term, Types, states);
        }

        foreach (TypeIntensity intensity in Intensities)
        {
            CheckImpacts(intensity, Types);
            foreach (KernelTerm term in intensity.Kernels)
            {
                CheckWeight(term.Weight, intensity.Link);
            }
        }

        HistoryFactor[] shared = [.. Intensities.SelectMany(intensity => intensity.Factor?.Members ?? []).OfType<HistoryFactor>()];
        History = shared.FirstOrDefault()?.Network;
        if (
            History is { } network
            && !(
                network.Types.SequenceEqual(Types)
                && shared.Select(factor => (factor.Network, factor.Type)).SequenceEqual(Types.Select((_, type) => (network, type)))
            )
        )
        {
            throw new InputException("the history factors of one fit belong together. Give each type its own, in the order of that fit.");
        }

        if (states is not null && !Types.ToHashSet().SetEquals(states.Transitions.Keys))
        {
            throw new InputException(
                $"the transitions are for {Words.List(states.Transitions.Keys)}. Give one matrix for each type: {Words.List(Types)}."
            );
        }
    }

    /// <summary>The event types. Matrices are [target][source] in this order.</summary>
    public IReadOnlyList<string> Types { get; }

    /// <summary>The intensity of each type.</summary>
    public IReadOnlyList<TypeIntensity> Intensities { get; }

    /// <summary>The states that pick kernel terms, or null.</summary>
    public StateProcess? States { get; }

    /// <summary>How the data behind the model was read. Read new data with it too.</summary>
    public DataSettings Data { get; internal init; } = new();

    /// <summary>How the model was fitted, or null if it was written by hand.</summary>
    public FitSummary? Fit { get; internal init; }

    /// <summary>How its events move an order book, if it is a market model.</summary>
    internal BookModel? Book { get; init; }

    /// <summary>Every column that the model reads.</summary>
    internal IEnumerable<string> Columns =>
        Intensities
            .SelectMany(intensity => intensity.Columns.Concat(intensity.MarkColumns))
            .Concat(new[] { States?.Column, History?.Inputs.KindColumn }.OfType<string>())
            .Distinct();

    /// <summary>What its history factors share, or null if it has none.</summary>
    internal HistoryNetwork? History { get; }

    /// <summary>What it is made of, and so which methods apply to it.</summary>
    internal ModelStructure Structure => field ??= ModelStructure.Of(Intensities, States);

    /// <summary>Reads a model file.</summary>
    /// <exception cref="InputException">The file is missing or wrong. The message gives the line.</exception>
    public static HawkesModel Load(string path)
    {
        using StreamReader reader = TextFiles.Open(path);
        return ModelReader.Read(JsonValue.Parse(reader.ReadToEnd(), path));
    }

    /// <summary>Reads the text of a model file.</summary>
    /// <exception cref="InputException">The text is wrong. The message gives the line.</exception>
    public static HawkesModel FromJson(string json)
    {
        ArgumentNullException.ThrowIfNull(json);
        return ModelReader.Read(JsonValue.Parse(json, "the model"));
    }

    /// <summary>The text of the model file.</summary>
    public string ToJson() => ModelWriter.Write(this);

    /// <summary>Writes the model file, whole or not at all.</summary>
    public void Save(string path) => TextFiles.Write(path, writer => writer.Write(ToJson()));

    internal static KernelTerm Check(KernelTerm term, IReadOnlyList<string> types, StateProcess? states)
    {
        Require.OneOf("source", term.Source, types);
        if (term.State is not null)
        {
            Require.OneOf(
                "state",
                term.State,
                states?.Names
                    ?? throw new InputException(
                        $"a kernel term has the state {Words.Quote(term.State)}, but the model has no states. "
                            + "Add them, or remove the term's state."
                    )
            );
        }

        return term;
    }

    internal static double CheckWeight(double weight, Link link) =>
        weight >= 0 || !link.IsIdentity
            ? weight
            : throw new InputException(
                $"weight is {Words.Exact(weight)}. Give a number of 0 or more, or give the type a link, relu or softplus."
            );

    internal static TypeIntensity CheckImpacts(TypeIntensity intensity, IReadOnlyList<string> types) =>
        intensity.Impacts.DistinctBy(impact => Require.OneOf("source", impact.Source, types)).Count() == intensity.Impacts.Count
            ? intensity
            : throw new InputException($"the type {Words.Quote(intensity.Type)} has two impacts for one source. Keep one.");

    /// <summary>A copy with other intensities, and the same states, data settings and fit block.</summary>
    internal HawkesModel With(IEnumerable<TypeIntensity> intensities) =>
        new(intensities, States)
        {
            Data = Data,
            Fit = Fit,
            Book = Book,
        };

    /// <summary>
    /// The same model, which takes these of its columns as the data's own, though their names could be those of functions.
    /// </summary>
    internal HawkesModel WithOwnColumns(Func<string, bool> isOwn) =>
        Columns.Where(ColumnExpression.HasFunction).Where(isOwn).ToArray() is [_, ..] own
            ? new(Intensities, States)
            {
                Data = Data with { OwnColumns = own },
                Fit = Fit,
                Book = Book,
            }
            : this;

    /// <summary>The episodes with the model's type codes and learnt columns.</summary>
    internal EventSeries[] Prepare(IReadOnlyList<EventSeries> episodes)
    {
        episodes = Book is null ? episodes : [.. episodes.Select(episode => OrderSeries.Of(episode, Book.View))];
        LearntEncoding[] encodings = EncodingsFor(episodes);
        return [.. episodes.Select(episode => LearntEncoding.Apply(encodings, Episodes.WithTypes(episode, Types)))];
    }

    /// <summary>The saved rules. One that a hand-written model needs and lacks can only be learnt from the data at hand.</summary>
    internal LearntEncoding[] EncodingsFor(IReadOnlyList<EventSeries> episodes) =>
        [.. Data.Encodings, .. LearntEncoding.Learn(UnsavedEncodings(episodes), episodes)];

    /// <summary>The learnt columns that the model reads, has no rule for, and does not find in the data.</summary>
    internal string[] UnsavedEncodings(IReadOnlyList<EventSeries> episodes) =>
        [
            .. LearntEncoding
                .Among(Columns)
                .Where(name =>
                    Data.Encodings.All(saved => saved.Name != name) && episodes.Any(episode => !episode.TryGetColumn(name, out _))
                ),
        ];
}
