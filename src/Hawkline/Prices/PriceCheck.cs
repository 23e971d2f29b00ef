using Hawkline.Empirical;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Simulation;

namespace Hawkline.Prices;

/// <summary>
/// One episode's adjusted price beside paths that the model simulates over the same window, as in sections 9.1 and 9.2 of Labyad's
/// thesis. The paths continue the episode's history, follow its covariates and draw its marks.
/// </summary>
internal sealed class PriceCheck
{
    /// <summary>The window is cut into this many parts: minutes, on a day of six and a half hours.</summary>
    public const int Parts = 390;

    /// <summary>The price is cheap to read off a path, and the second moments are not, so they get fewer events.</summary>
    private const double EventsForPrices = 6e6,
        EventsForMoments = 6e5;

    private readonly (int Up, int Down)[] _observed;
    private readonly (int Up, int Down)[][] _simulated;

    /// <exception cref="ExplosionException">The model's paths have far more events than the data.</exception>
    public PriceCheck(HawkesModel model, PriceSigns signs, EventSeries episode, long seed, Execution execution)
    {
        episode = model.Prepare([episode])[0];
        var observed = new PricePath(signs.Moves(episode));
        double rows = Math.Max(1, episode.EndRow - episode.FirstRow),
            length = episode.To - episode.From,
            shortest = observed.ShortWait() is > 0 and double wait ? Math.Min(wait, length / 1e3) : length / 1e3;
        int steps = (int)Math.Ceiling(3 * Math.Log10(length / 30 / shortest));
        Lags = [.. Enumerable.Range(0, steps + 1).Select(step => shortest * Math.Pow(length / 30 / shortest, (double)step / steps))];
        Times = [.. Enumerable.Range(0, Parts + 1).Select(part => (double)episode.Window.From + (length * part / Parts))];
        (_observed, Observed) = (observed.Counts(Parts), MomentsOf(observed, execution));

        var paths = new EpisodePaths(model, episode);
        EventSeries first = paths.Draw(new RandomStream(seed), execution);

        // A model that is far busier than the data gets fewer paths.
        rows = Math.Max(rows, first.Rows / 3.0);
        _simulated = new (int, int)[(int)Math.Clamp(EventsForPrices / paths.Cost / rows, 16, 1000)][];
        var moments = new Moments[(int)Math.Clamp(EventsForMoments / rows, 1, 16)];
        execution.For(_simulated.Length, (index, _) =>
        {
            var path = new PricePath(signs.Moves(index == 0 ? first : paths.Draw(new RandomStream(seed, index), execution)));
            _simulated[index] = path.Counts(Parts);
            if (index < moments.Length)
            {
                moments[index] = MomentsOf(path, execution with { Threads = 1 });
            }
        });
        double[] Mean(Func<Moments, double[]> of) => [.. of(Observed).Select((_, at) => moments.Average(path => of(path)[at]))];
        Simulated = new Moments(Mean(path => path.Signature), Mean(path => path.Same), Mean(path => path.Opposite));
        double[][] prices = Array.ConvertAll(_simulated, Prices);
        SimulatedPrices = [.. Times.Select((_, at) => new Draws(prices.Select(path => path[at])))];
    }

    public int Paths => _simulated.Length;

    /// <summary>The edges of the parts, on the clock.</summary>
    public double[] Times { get; }

    /// <summary>The sampling periods of the signature plot, and the edges of the covariance's bins.</summary>
    public double[] Lags { get; }

    /// <summary>The adjusted price at each edge, in ticks from the start.</summary>
    public double[] ObservedPrices => Prices(_observed);

    public Draws[] SimulatedPrices { get; }

    public Moments Observed { get; }

    public Moments Simulated { get; }

    /// <summary>Moves per second in each part.</summary>
    public double[] ObservedRates => [.. _observed.Select(Rate)];

    public Draws[] SimulatedRates => [.. _observed.Select((_, part) => new Draws(_simulated.Select(path => Rate(path[part]))))];

    private static double[] Prices((int Up, int Down)[] counts)
    {
        double price = 0;
        return [0, .. counts.Select(part => price += PriceSigns.HalfTick * (part.Up - part.Down))];
    }

    private double Rate((int Up, int Down) part) => (part.Up + part.Down) * Parts / (Times[^1] - Times[0]);

    private Moments MomentsOf(PricePath path, Execution execution)
    {
        CovarianceDensity covariance = CovarianceDensity.Of([path.Moves], [0, .. Lags], execution);
        double[] Between(int offset) =>
            [
                .. Enumerable
                    .Range(1, Lags.Length - 1)
                    .Select(bin => (covariance.Density(offset, 0, bin) + covariance.Density(1 - offset, 1, bin)) / 2),
            ];
        return new Moments(Array.ConvertAll(Lags, path.RealisedVariance), Between(0), Between(1));
    }

    /// <param name="Signature">The realised variance in ticks² per second, at each of the lags.</param>
    /// <param name="Same">The covariance density of moves in one direction, between each two lags.</param>
    /// <param name="Opposite">That of moves in opposite directions.</param>
    internal sealed record Moments(double[] Signature, double[] Same, double[] Opposite);
}
