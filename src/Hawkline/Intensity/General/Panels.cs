using System.Runtime.CompilerServices;

namespace Hawkline.Intensity.General;

/// <summary>
/// Cuts time into panels on which an <see cref="Excitation"/> is smooth enough for eight-point Gauss-Legendre quadrature of its square. A
/// panel ends at every jump or corner of any event's kernel, and is no longer than the finest detail of a kernel within it.
/// </summary>
internal sealed class Panels
{
    /// <summary>A panel may be this many smooth widths long, which keeps its error below about 1e-7 of its height.</summary>
    public const double Widths = 1.5;

    /// <summary>The share of a kernel's mass that its first panel may hold, however rough the kernel is there.</summary>
    public const double RoughMass = 1e-7;

    /// <summary>
    /// While an event's lag is from Low to High, a panel is at most Width long. At a jump or corner, Low = High and Width = 0.
    /// </summary>
    private readonly (double[] Times, double Low, double High, double Width)[] _zones;

    /// <summary>For each zone, the first event that has not passed it.</summary>
    private readonly int[] _next;

    public Panels(Excitation excitation, double longest, double roughMass = RoughMass)
        : this(excitation.Parts.Select(part => (part.Density, part.Times)), longest, roughMass) { }

    /// <param name="parts">The kernels and their events.</param>
    /// <param name="longest">The longest lag.</param>
    /// <param name="roughMass">In place of <see cref="RoughMass"/>.</param>
    public Panels(IEnumerable<(LagFunction Density, double[] Times)> parts, double longest, double roughMass = RoughMass)
    {
        _zones =
        [
            .. parts.SelectMany(part =>
                Zones(part.Density, longest, roughMass)
                    .Select(zone => (part.Times, zone.Low + part.Density.Delay, zone.High + part.Density.Delay, zone.Width))
            ),
        ];
        _next = new int[_zones.Length];
    }

    /// <summary>The end of the panel that starts at a time, which never goes back from one call to the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double End(double start, double latest)
    {
        double end = latest;
        for (int zone = 0; zone < _zones.Length; zone++)
        {
            (double[] times, double low, double high, double width) = _zones[zone];
            ref int next = ref _next[zone];
            for (; next < times.Length && times[next] + high <= start; next++) { }

            end = next < times.Length ? Math.Min(end, Math.Max(times[next] + low, start + width)) : end;
        }

        return Math.Max(end, Math.BitIncrement(start));
    }

    private static List<(double Low, double High, double Width)> Zones(LagFunction function, double longest, double roughMass)
    {
        List<(double Low, double High, double Width)> zones = [.. function.Breaks.Select(edge => (edge, edge, 0.0))];
        double[] ends = [.. function.Ends];
        double least = Math.Max(function.Shortest(roughMass), 1e-15 * longest);
        for (int piece = 1; piece < ends.Length; piece++)
        {
            for (double lag = ends[piece - 1], end = Math.Min(ends[piece], longest); lag < end;)
            {
                double inside = Math.BitIncrement(lag),
                    width = Math.Max(Widths * function.SmoothWidth(inside, inside), lag < least ? least - lag : 1e-12 * lag),
                    high = Math.Min(end, lag + width);

                // Widths within a factor of 1.5 share a zone, so that a kernel has few.
                if (zones[^1] is var last && last.High == lag && width >= last.Width && width <= 1.5 * last.Width)
                {
                    zones[^1] = last with { High = high };
                }
                else
                {
                    zones.Add((lag, high, width));
                }

                lag = high;
            }
        }

        return zones;
    }
}
