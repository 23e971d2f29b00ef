namespace Hawkline.Empirical;

/// <summary>What a <see cref="Description"/> counts the events by. All are optional.</summary>
public sealed record DescriptionOptions
{
    /// <summary>Columns of labels to count the events by. With none, the states of an order book that the data has.</summary>
    public IReadOnlyList<string> States { get; init; } = [];

    /// <summary>Columns of numbers to give the intensity against. With none, the imbalance and the spread if the data has them.</summary>
    public IReadOnlyList<string> Against { get; init; } = [];

    /// <summary>The seconds of each bin of the intraday rate. Null for a round width, with up to 48 bins.</summary>
    public decimal? Bin { get; init; }

    /// <summary>The most threads to use; null for all cores. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>What is wrong with the options, or null.</summary>
    internal string? Fault =>
        Bin <= 0 ? $"{nameof(Bin)} must be above 0, or null." : null;
}
