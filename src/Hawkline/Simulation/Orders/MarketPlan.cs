using Hawkline.Books;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Book;
using Hawkline.Models.Factors;
using Hawkline.Models.History;
using Hawkline.Text;

namespace Hawkline.Simulation.Orders;

/// <summary>A market model, checked and laid out for simulation. All paths share it.</summary>
internal sealed class MarketPlan
{
    /// <exception cref="InputException">It is no market model, or has a part that a market cannot simulate.</exception>
    public MarketPlan(HawkesModel model)
        : this(
            model,
            model.Book
                ?? throw new InputException(
                    $"The model has no order book, so its events cannot be traded with. Fit one with {OptionName.Model.With("market")}."
                )
        )
    { }

    public MarketPlan(HawkesModel model, BookModel book)
    {
        (Book, Network) = (book, model.History);
        (string[] kinds, string[] inputs) = (OrderKind.Names[..book.View.Kinds], BookInputs.NamesFor(book.View));
        Columns = [.. (Network?.Inputs.Columns ?? []).Select(column => column.Labels is null ? Array.IndexOf(inputs, column.Name) : -1)];
        if (!model.Types.SequenceEqual(kinds) || Columns.Contains(-1) || Network?.Inputs.KindColumn is not null
            || !model.Intensities.All(IsPlain))
        {
            throw new InputException(
                $"A model with a book needs the types {Words.List(kinds)}, each with a constant baseline, no kernels, no link, "
                    + $"and no factor but a history factor of the book's own columns. Fit it with {OptionName.Model.With("market")}."
            );
        }

        HistoryKinds = [.. kinds.Select(kind => Network?.Inputs.Kinds.ToList().IndexOf(kind) ?? -1)];
        OutputKinds = Network is null ? [.. Enumerable.Range(0, kinds.Length)] : [.. Network.Outputs.Select(output => output.Type)];
        Baselines = [.. model.Intensities.Select(intensity => ((ConstantBaseline)intensity.Baseline).Rate)];
        if (OutputKinds.Length > OrderKind.Count)
        {
            throw new InputException(
                $"The history factor has more outputs than types. Fit it again with {OptionName.Model.With("market")}."
            );
        }
    }

    public BookModel Book { get; }

    public HistoryNetwork? Network { get; }

    /// <summary>For each of the network's columns, its place among <see cref="BookInputs"/>.</summary>
    public int[] Columns { get; }

    /// <summary>For each kind of event, the network's index of it.</summary>
    public int[] HistoryKinds { get; }

    /// <summary>For each of the network's outputs, its kind of event.</summary>
    public int[] OutputKinds { get; }

    public double[] Baselines { get; }

    private static bool IsPlain(TypeIntensity intensity) =>
        intensity is { Baseline: ConstantBaseline, Kernels: [], Factor: null or HistoryFactor, Link.IsIdentity: true };
}
