namespace Hawkline.Reports.Charts;

/// <summary>How a mark looks. Without a colour, each name in a figure takes the next one, and keeps it in every panel.</summary>
internal sealed record Ink
{
    /// <summary>The palette of Okabe and Ito, which colour-blind readers can tell apart, without its yellow.</summary>
    private static readonly int[] Distinct = [0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x222222];

    /// <summary>Viridis, without its palest end.</summary>
    private static readonly int[] Ramp = [0x440154, 0x3B528B, 0x21918C, 0x5EC962, 0xC8D020];

    public static Ink Auto { get; } = new();

    public static Ink Black { get; } = new() { Rgb = 0x222222 };

    public static Ink Grey { get; } = new() { Rgb = 0x8A8A8A };

    public int? Rgb { get; private init; }

    public bool Dashed { get; init; }

    /// <summary>Thin and translucent, for one of a crowd.</summary>
    public bool Faint { get; init; }

    /// <summary>A colour for one of several unordered things. From the eighth they repeat, dashed.</summary>
    public static Ink Of(int index) => new() { Rgb = Distinct[index % Distinct.Length], Dashed = index / Distinct.Length % 2 == 1 };

    /// <summary>A colour for one of several ordered things, from dark to light.</summary>
    public static Ink Ordered(int index, int count) => new() { Rgb = Blend(Ramp, count < 2 ? 0 : index / (count - 1.0)) };

    /// <summary>The colour at a fraction of the way along evenly spaced stops.</summary>
    public static int Blend(int[] stops, double fraction)
    {
        double place = Math.Clamp(fraction, 0, 1) * (stops.Length - 1);
        int below = Math.Min((int)place, stops.Length - 2);
        int Channel(int shift) =>
            (int)Math.Round(double.Lerp((stops[below] >> shift) & 255, (stops[below + 1] >> shift) & 255, place - below)) << shift;
        return Channel(16) | Channel(8) | Channel(0);
    }

    /// <summary>This ink, with the numbered colour if it has none of its own.</summary>
    public Ink Or(int index) => Rgb is null ? Of(index) with { Dashed = Dashed || Of(index).Dashed, Faint = Faint } : this;
}
