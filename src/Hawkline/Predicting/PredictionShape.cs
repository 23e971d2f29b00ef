using Hawkline.Models;
using Hawkline.Prices;

namespace Hawkline.Predicting;

/// <summary>What a model's predictions hold, and how each part is found.</summary>
internal sealed class PredictionShape
{
    public PredictionShape(HawkesModel model, PredictionOptions options)
    {
        (Types, Horizons, IsMarket) = (model.Types, options.Horizons, model.Book is not null);
        Lengths = [.. Horizons.Select(horizon => (double)horizon)];
        Outputs = model.History?.Outputs ?? [.. Types.Select((_, type) => (-1, type))];
        (PriceSigns? ofTypes, PriceSigns? ofKinds) = (PriceSigns.ByName(Types), PriceSigns.ByName(model.History?.Inputs.Kinds ?? []));
        int[] signs = Array.ConvertAll(Outputs, output => ofTypes?[output.Type] ?? ofKinds?[output.Kind] ?? 0);

        // A scheme such as the trades' sees only some of the kinds that move the mid.
        HasMoves = ofTypes is not null || (ofKinds is not null && model.History!.Inputs.KindColumn is not null && SeesAllKinds(model));
        Signs = HasMoves ? signs : new int[signs.Length];
        SimulatesCounts = IsMarket || model.Structure is { HasLink: true } or { HasHistory: true } or { HasStates: true };
        SimulatesMoves = HasMoves && Signs.Contains(0);

        // With one less than a multiple of 20, each reported quantile is one of the draws, with exactly its share below it on average.
        Paths = options.Paths ?? (SimulatesCounts && !IsMarket ? 39 : 19);
    }

    public IReadOnlyList<string> Types { get; }

    public IReadOnlyList<decimal> Horizons { get; }

    /// <summary>The horizons as doubles.</summary>
    public double[] Lengths { get; }

    /// <summary>The ways in which an event can come: each type, or each of a history factor's kinds within each type.</summary>
    public (int Kind, int Type)[] Outputs { get; }

    /// <summary>For each output, 1 if it moves the mid up, −1 if down, and otherwise 0.</summary>
    public int[] Signs { get; }

    public int Paths { get; }

    public bool IsMarket { get; }

    public bool HasMoves { get; }

    public bool SimulatesCounts { get; }

    /// <summary>Whether other events can come before the next move.</summary>
    public bool SimulatesMoves { get; }

    /// <summary>The chances that the next event moves the mid up, and down, given each output's.</summary>
    public (double Up, double Down) Moves(ReadOnlySpan<double> chances)
    {
        (double up, double down) = (0, 0);
        for (int output = 0; output < Signs.Length; output++)
        {
            (up, down) = (up + (Signs[output] > 0 ? chances[output] : 0), down + (Signs[output] < 0 ? chances[output] : 0));
        }

        return (up, down);
    }

    /// <summary>Adds up the outputs of each type.</summary>
    public double[] ByType(ReadOnlySpan<double> values)
    {
        double[] sums = new double[Types.Count];
        for (int output = 0; output < Outputs.Length; output++)
        {
            sums[Outputs[output].Type] += values[output];
        }

        return sums;
    }

    private static bool SeesAllKinds(HawkesModel model) =>
        model.Data.Scheme is not ("trades" or "large-trades")
        && model.History!.Outputs.Select(output => output.Kind).Distinct().Count() == model.History.Inputs.Kinds.Count;
}
