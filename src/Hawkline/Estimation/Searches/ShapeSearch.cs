using Hawkline.Estimation.Objectives.General;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Solvers;
using Hawkline.Intensity.General;
using Hawkline.Models.Kernels;
using Hawkline.Models.Parameters;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Searches;

/// <summary>
/// The starts for free shapes. Each term is first put where a scan over all time scales shows the largest gain. Then, round after round,
/// each is taken out, the scan is made again, and its best other peaks are tried.
/// </summary>
internal sealed class ShapeSearch(GeneralLikelihood likelihood, Search effort)
{
    private const double Tolerance = 0.02;

    /// <summary>The scans of other source groups are kept for the next round up to this many sums.</summary>
    private const int MostKept = 4_000_000;

    /// <summary>Under a link, a peak is tried only if it gains this share of what the best does, since each pass costs more.</summary>
    private const double LeastPeakShare = 0.25;

    /// <summary>A term that gains less than this in a sample may only be following its noise.</summary>
    private const double WeakGain = 15;

    private readonly ParameterMap _map = likelihood.Map;
    private readonly int[] _groups = likelihood.Map.Data.GroupsOf(likelihood.Map.Target);

    /// <summary>The scanned shapes of each source group and term of the spec.</summary>
    private readonly Dictionary<(int Group, TermSpec Spec), (KernelTerm Term, TermSums Sums)[]> _scanned = [];

    /// <summary>What each term was found to gain when a round last took it out.</summary>
    private readonly Dictionary<int, double> _gains = [];

    /// <summary>The terms that gain little.</summary>
    public int[] WeakSlots => [.. _gains.Where(each => each.Value < WeakGain).Select(each => each.Key).Order()];

    private IEnumerable<int> FreeSlots =>
        Enumerable.Range(0, _groups.Length).Where(slot => !_map.Slots[slot].Spec.IsFixedShape && _map.Data.HasEvents(_map.Slots[slot]));

    /// <summary>A search that knows one optimum, and abandons the runs that will not pass it.</summary>
    public static MultiStartSearch From(Optimum known) => new MultiStartSearch(Tolerance, new Pruning(Factor: 10, Slack: 1)).Add(known);

    /// <summary>Gives a starting shape to every free term that has none yet.</summary>
    public Optimum Fill(double[] x, bool all)
    {
        foreach (int slot in FreeSlots.Where(slot => all || _map.Weight(slot, x) == 0).ToList())
        {
            x = MaximiseNear(slot, Peaks(slot, x).FirstOrDefault() ?? x).X;
        }

        return Polish(x);
    }

    /// <summary>One round, over all the free terms or only some. It returns the same optimum if it gains nothing.</summary>
    public Optimum Improve(Optimum first, Action<double> report, IEnumerable<int>? only = null)
    {
        (int[] slots, MultiStartSearch search) = ([.. only ?? FreeSlots], From(first));
        foreach ((int index, int slot) in slots.Index())
        {
            (double[] current, double[] without) = (search.Best.X, [.. search.Best.X]);
            if (_map.CoordinateOf(slot, 0) is >= 0 and int weight && (_map.Data.Spec.Terms.Count > 1 || _map.LinkPart is not null))
            {
                without[weight] = 0;
                Optimum rest = likelihood.Maximise(without, 10 * Tolerance, 8, each => each != weight && IsNear(slot, each));
                (without, _gains[slot]) = (rest.X, search.Best.Value - rest.Value);
            }

            IEnumerable<double[]> starts = Peaks(slot, without)
                .Where(peak => !IsAlike(slot, peak, current))
                .Take(effort == Search.Thorough ? 6 : 2);
            search.Run(starts, (start, newRule) => MaximiseNear(slot, start, newRule, search.Best.Value));
            report((index + 1.0) / slots.Length);
        }

        return search.Best == first ? first : Polish(search.Best.X);
    }

    /// <summary>Tries each term's jumps on a finer grid than the scan's.</summary>
    public Optimum Refine(Optimum first)
    {
        MultiStartSearch search = From(first);
        foreach (int slot in FreeSlots)
        {
            search.Run(EdgeSearch.Scan(likelihood, slot, search.Best.X) is { } start ? [start] : [], (x, _) => MaximiseNear(slot, x));
        }

        return search.Best;
    }

    /// <summary>Maximises in every coordinate, and searches for the jumps in between, for as long as that gains.</summary>
    public Optimum Polish(double[] x, double leastStep = 0.01)
    {
        Optimum best = likelihood.Maximise(x, Tolerance / 10, 60);
        for (int round = 0; round < 8 && _map.Coordinates.Any(coordinate => coordinate.Smoothness == Smoothness.Jump); round++)
        {
            x = FreeSlots.Aggregate(best.X, (point, slot) =>
                EdgeSearch.Improve(likelihood, slot, point, (Math.Min(0.5, 256 * leastStep), leastStep))
            );
            (Optimum last, best) = (best, likelihood.Maximise(x, Tolerance / 10, 60));
            if (best.Value < last.Value + (10 * Tolerance))
            {
                return best.Value > last.Value ? best : last;
            }
        }

        return best;
    }

    /// <summary>
    /// Places one term's jumps, and maximises in the coordinates near it. Far below the best value, the jumps are placed only once.
    /// </summary>
    private Optimum MaximiseNear(int slot, double[] x, Func<StopRule>? newRule = null, double best = double.NegativeInfinity)
    {
        Optimum Maximise(double[] start) => likelihood.Maximise(start, Tolerance, 25, each => IsNear(slot, each), newRule?.Invoke());
        Optimum optimum = Maximise(EdgeSearch.Improve(likelihood, slot, x, (1, 0.05)));
        x = optimum.Value + 20 < best ? optimum.X : EdgeSearch.Improve(likelihood, slot, optimum.X, (0.5, 0.05));
        return x == optimum.X ? optimum : Maximise(x);
    }

    /// <summary>A trial moves the shapes of one kernel, and whatever else needs no new sums.</summary>
    private bool IsNear(int slot, int index) =>
        _map.Coordinates[index] is var coordinate
        && (
            coordinate.Smoothness == Smoothness.Linear
            || coordinate.Part == 0
            || index >= _map.FactorStart
            || coordinate.Effects.Any(effect => effect.Part <= _groups.Length && _groups[effect.Part - 1] == _groups[slot])
        );

    private bool IsAlike(int slot, double[] one, double[] other)
    {
        (KernelTerm a, KernelTerm b) = ((KernelTerm)_map.Part(1 + slot, one)!, (KernelTerm)_map.Part(1 + slot, other)!);
        return b.IsActive && Math.Abs(Math.Log(Median(a) / Median(b))) < 0.7;
    }

    private static double Median(KernelTerm term) => term.Delay + term.Shape.Quantile(0.5);

    /// <summary>The points with the scan's best shapes in the slot, best first, no two of about the same time scale.</summary>
    public List<double[]> Peaks(int slot, double[] x)
    {
        (var profile, (KernelTerm Term, TermSums Sums)[] shapes) = (new ProfileLikelihood(likelihood, slot, x), Scan(slot, x));
        (double Gain, double[] X, double Place)[] scan =
        [
            .. shapes.Select(shape =>
                profile.Fill(shape.Term, shape.Sums) is var (gain, point) ? (gain, point, Math.Log(Median(shape.Term))) : default
            ),
        ];
        int Sign(double[] point) => _map.Weight(slot, point).CompareTo(0.0);
        List<(double Gain, double[] X, double Place)> peaks =
        [
            .. scan.Where(one =>
                    Sign(one.X) != 0
                    && !scan.Any(other => other.Gain > one.Gain && Math.Abs(other.Place - one.Place) < 1.1 && Sign(other.X) != -Sign(one.X))
                )
                .OrderByDescending(peak => peak.Gain),
        ];
        if (_map.LinkPart is not null && effort != Search.Thorough && _map.Slots[slot].Spec.Weight is null)
        {
            // A term often gains little until one of the other sign has moved too, so beside others the best of each sign comes first.
            double[][] leaders = [.. peaks.DistinctBy(peak => Sign(peak.X)).Select(peak => peak.X).Take(_map.Data.Spec.Terms.Count)];
            double least = profile.WithoutTerm + (LeastPeakShare * (peaks.FirstOrDefault().Gain - profile.WithoutTerm));
            return [.. leaders.Union(peaks.Where(peak => peak.Gain >= least).Select(peak => peak.X))];
        }

        return peaks.ConvertAll(peak => peak.X);
    }

    /// <summary>The sums include the source's impact, so with marks they are kept only while that source is being searched.</summary>
    private (KernelTerm Term, TermSums Sums)[] Scan(int slot, double[] x)
    {
        (int Group, TermSpec) key = (_groups[slot], _map.Slots[slot].Spec);
        if (_scanned.TryGetValue(key, out (KernelTerm Term, TermSums Sums)[]? known))
        {
            return known;
        }

        long kept = _scanned.Values.Sum(shapes => shapes.Sum(shape => (long)shape.Sums.AtEvents.Length + shape.Sums.OverSpans.Length));
        if (_scanned.Keys.All(other => other.Group != key.Group) && (kept > MostKept || _map.Data.Spec.Marks is not null))
        {
            _scanned.Clear();
        }

        int InOnePass(KernelTerm term) => term.IsPlainExponential && !likelihood.HasLinkPass ? 1 : LagTable.ChannelsInVector;
        return _scanned[key] = [
            .. Shapes(slot, x)
                .GroupBy(term => term.Delay)
                .SelectMany(alike => alike.OrderBy(Median).Chunk(InOnePass(alike.First())))
                .SelectMany(terms => terms.Zip(likelihood.Try(slot, terms, x))),
        ];
    }

    /// <summary>Wide shapes at each time scale of the data, and narrower or delayed ones twice as densely.</summary>
    private IEnumerable<KernelTerm> Shapes(int slot, double[] x)
    {
        TermSpec spec = _map.Slots[slot].Spec;
        double[] lags = [.. _map.Data.Scales.Grid.Select(decay => 1 / decay)],
            denser = likelihood.HasLinkPass ? [] : [.. lags, .. lags.Select(lag => lag * Math.Exp(-0.5))],
            delays = spec.Delay is null ? [0, 0.5, 3] : [0];
        IEnumerable<(Kernel? Shape, double Delay)> shapes =
        [
            .. lags.Select(at => (spec.Place(-at, at, 3 * at), 0.0)),
            .. denser.SelectMany(at => delays.Select(share => (spec.Place(0.4 * at, at, 1.6 * at), share * at))),
            .. effort == Search.Thorough
                ? denser.SelectMany(at => new[] { at, at * Math.Exp(-0.25) }).Select(at => (spec.Place(0.85 * at, at, 1.15 * at), 0.0))
                : [],
        ];
        return shapes
            .Where(each => each.Shape is not null)
            .Select(each =>
            {
                double[] point = [.. x];
                _map.Set(1 + slot, [0, .. each.Shape!.Values, each.Delay], point);
                return _map.Part(1 + slot, point);
            })
            .OfType<KernelTerm>()
            .DistinctBy(term => string.Join(' ', term.ParameterValues.Select(BitConverter.DoubleToInt64Bits)));
    }
}
