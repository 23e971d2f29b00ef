using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Kernels;

namespace Hawkline.Intensity.General;

/// <summary>Σ impact × kernel over one episode's events, for one target type and any kernels. It is not safe for several threads.</summary>
internal sealed class Excitation
{
    private readonly (SourceEvents Sources, LagTable Density, LagTable Tail)[] _parts;

    /// <param name="intensity">The type's intensity.</param>
    /// <param name="sources">The events of all episodes.</param>
    /// <param name="groups">For each term, its source group.</param>
    /// <param name="episode">The episode and its index.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Excitation(
        TypeIntensity intensity,
        SourceGroups sources,
        int[] groups,
        (int Index, EventSeries Series) episode,
        CancellationToken cancellation
    )
    {
        List<(SourceEvents, LagTable, LagTable)> parts = [];
        double longest = episode.Series.Rows == 0 ? 0 : episode.Series.To - episode.Series.Times[0];
        foreach (
            IGrouping<int, KernelTerm> group in intensity
                .Kernels.Index()
                .Where(term => term.Item.IsActive)
                .GroupBy(term => groups[term.Index], term => term.Item)
        )
        {
            SourceEvents events = new SourceEvents(sources, group.Key, episode.Index, episode.Series).Weigh(
                intensity.ImpactOf(group.First().Source)
            );
            foreach (KernelTerm[] terms in group.GroupBy(term => term.Delay).Select(terms => terms.ToArray()))
            {
                Terms.AddRange(terms.Select(term => (term, events)));
                parts.Add((events, new LagTable(new(terms, tail: false), longest), new LagTable(new(terms, tail: true), longest)));
            }
        }

        (_parts, Cancellation) = ([.. parts], cancellation);
    }

    public CancellationToken Cancellation { get; }

    /// <summary>The active terms, each with its events and their impacts.</summary>
    public List<(KernelTerm Term, SourceEvents Sources)> Terms { get; } = [];

    /// <summary>Whether all of those are exponentials with no delay.</summary>
    public bool IsExponential => Terms.TrueForAll(each => each.Term.IsPlainExponential);

    /// <summary>Each group's event times, with the kernel that one such event adds.</summary>
    public IEnumerable<(double[] Times, LagFunction Density)> Parts =>
        _parts.Select(part => (part.Sources.Tree.Times, part.Density.Function));

    /// <summary>The excitation just before each time.</summary>
    public double[] At(TimeTree times)
    {
        double[] sums = new double[times.Times.Length];
        foreach ((SourceEvents sources, LagTable density, _) in _parts)
        {
            KernelSums.AddAt(density, sources, times, sums, Cancellation);
        }

        return sums;
    }

    /// <summary>For each time after the first, the integral since the one before it.</summary>
    public double[] Between(TimeTree times)
    {
        double[] sums = new double[times.Times.Length];
        foreach ((SourceEvents sources, _, LagTable tail) in _parts)
        {
            KernelSums.AddBetween(tail, sources, times, sums, Cancellation);
        }

        return sums;
    }
}
