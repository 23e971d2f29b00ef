using Hawkline.Estimation.Free;
using Hawkline.Intensity.Sums;
using Hawkline.Models.Kernels;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Estimation.General;

/// <summary>
/// Looks past the local optima of free shapes. Each term is first put where a scan over all time scales shows the largest gain. Then,
/// round after round, each is taken out, the scan is made again, and the climb is tried from its best other peaks.
/// </summary>
internal sealed class ShapeSearch(GeneralProblem problem, Search effort)
{
    private const double Tolerance = 0.02;

    /// <summary>The scans of other source groups are kept for the next round up to this many sums.</summary>
    private const int MostKept = 4_000_000;

    private readonly FreeIntensity _free = problem.Free;
    private readonly int[] _groups = problem.Free.Data.GroupsOf(problem.Free.Target);

    /// <summary>The scanned shapes of each source group and term of the spec.</summary>
    private readonly Dictionary<(int Group, TermSpec Spec), (KernelTerm Term, TermSums Sums)[]> _scanned = [];

    private IEnumerable<int> FreeSlots =>
        Enumerable.Range(0, _groups.Length).Where(slot => !_free.Slots[slot].Spec.IsFixedShape && _free.Data.HasEvents[_groups[slot]]);

    /// <summary>Gives a place to every free term that has none yet.</summary>
    public Summit Fill(double[] x, bool all)
    {
        foreach (int slot in FreeSlots.Where(slot => all || _free.Values(1 + slot, x)[0] == 0).ToList())
        {
            x = Settle(slot, Peaks(slot, x).FirstOrDefault() ?? x).X;
        }

        return Polish(x);
    }

    /// <summary>One round. It returns the same summit if it gains nothing.</summary>
    public Summit Improve(Summit best, Action<double> report)
    {
        (int[] slots, Summit first) = ([.. FreeSlots], best);
        foreach ((int index, int slot) in slots.Index())
        {
            double[] without = [.. best.X];
            if (_free.Slots[slot].Spec.Weight is null && _free.Data.Spec.Terms.Count > 1)
            {
                int weight = _free.EffectsOn(1 + slot)[0].Coordinate;
                without[weight] = 0;
                without = problem.Climb(without, 10 * Tolerance, 8, each => each != weight && IsNear(slot, each)).X;
            }

            double[] current = best.X;
            foreach (
                double[] peak in Peaks(slot, without).Where(peak => !IsAlike(slot, peak, current)).Take(effort == Search.Thorough ? 6 : 2)
            )
            {
                Summit trial = Settle(slot, peak, best.Value);
                best = trial.Value > best.Value + Tolerance ? trial : best;
            }

            report((index + 1.0) / slots.Length);
        }

        return best == first ? first : Polish(best.X);
    }

    /// <summary>Climbs in everything, and searches for the jumps in between, for as long as that gains.</summary>
    public Summit Polish(double[] x, double leastStep = 0.01)
    {
        Summit best = problem.Climb(x, Tolerance / 10, 60);
        for (int round = 0; round < 8 && _free.Coordinates.Any(coordinate => coordinate.Motion == Motion.Jump); round++)
        {
            x = FreeSlots.Aggregate(best.X, (point, slot) =>
                EdgeSearch.Improve(problem, slot, point, (Math.Min(0.5, 256 * leastStep), leastStep))
            );
            (Summit last, best) = (best, problem.Climb(x, Tolerance / 10, 60));
            if (best.Value < last.Value + (10 * Tolerance))
            {
                return best.Value > last.Value ? best : last;
            }
        }

        return best;
    }

    private Summit Settle(int slot, double[] x, double? rival = null)
    {
        x = EdgeSearch.Improve(problem, slot, x, (1, 0.05));
        Summit summit = problem.Climb(x, Tolerance, 25, each => IsNear(slot, each), rival: rival);
        x = summit.Value + 20 < rival ? summit.X : EdgeSearch.Improve(problem, slot, summit.X, (0.5, 0.05));
        return x == summit.X ? summit : problem.Climb(x, Tolerance, 25, each => IsNear(slot, each), rival: rival);
    }

    /// <summary>A trial moves the shapes of one kernel, and whatever else needs no new sums.</summary>
    private bool IsNear(int slot, int index) =>
        _free.Coordinates[index] is var coordinate
        && (
            coordinate.Motion == Motion.Linear
            || coordinate.Part == 0
            || index >= _free.FactorStart
            || coordinate.Effects.Any(effect => effect.Part <= _groups.Length && _groups[effect.Part - 1] == _groups[slot])
        );

    private bool IsAlike(int slot, double[] one, double[] other)
    {
        (KernelTerm a, KernelTerm b) = ((KernelTerm)_free.Part(1 + slot, one)!, (KernelTerm)_free.Part(1 + slot, other)!);
        return b.Weight > 0 && Math.Abs(Math.Log(Median(a) / Median(b))) < 0.7;
    }

    private static double Median(KernelTerm term) => term.Delay + term.Shape.Quantile(0.5);

    /// <summary>The points with the scan's best shapes in the slot, best first, no two of about the same time scale.</summary>
    public List<double[]> Peaks(int slot, double[] x)
    {
        (var vacancy, (KernelTerm Term, TermSums Sums)[] shapes) = (new Vacancy(problem, slot, x), Scan(slot, x));
        (double Gain, double[] X, double Place)[] scan =
        [
            .. shapes.Select(shape =>
                vacancy.Fill(shape.Term, shape.Sums) is var (gain, point) ? (gain, point, Math.Log(Median(shape.Term))) : default
            ),
        ];
        return
        [
            .. scan.Where(one =>
                    _free.Values(1 + slot, one.X)[0] > 0
                    && !scan.Any(other => other.Gain > one.Gain && Math.Abs(other.Place - one.Place) < 1.1)
                )
                .OrderByDescending(peak => peak.Gain)
                .Select(peak => peak.X),
        ];
    }

    /// <summary>The sums carry the source's impact, so with marks they go stale, and are kept only while their source is in hand.</summary>
    private (KernelTerm Term, TermSums Sums)[] Scan(int slot, double[] x)
    {
        (int Group, TermSpec) key = (_groups[slot], _free.Slots[slot].Spec);
        if (_scanned.TryGetValue(key, out (KernelTerm Term, TermSums Sums)[]? known))
        {
            return known;
        }

        long kept = _scanned.Values.Sum(shapes => shapes.Sum(shape => (long)shape.Sums.AtEvents.Length + shape.Sums.OverSpans.Length));
        if (_scanned.Keys.All(other => other.Group != key.Group) && (kept > MostKept || _free.Data.Spec.Marks is not null))
        {
            _scanned.Clear();
        }

        return _scanned[key] =
        [
            .. Shapes(slot, x)
                .GroupBy(term => term.Delay)
                .SelectMany(alike => alike.OrderBy(Median).Chunk(alike.First().IsPlainExponential ? 1 : LagTable.ChannelsInVector))
                .SelectMany(terms => terms.Zip(problem.Pass.Summer.Try(slot, terms, x))),
        ];
    }

    /// <summary>Wide shapes at each time scale of the data, and narrower or delayed ones twice as densely.</summary>
    private IEnumerable<KernelTerm> Shapes(int slot, double[] x)
    {
        TermSpec spec = _free.Slots[slot].Spec;
        double[] lags = [.. _free.Data.Scales.Grid.Select(decay => 1 / decay)],
            denser = [.. lags, .. lags.Select(lag => lag * Math.Exp(-0.5))],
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
                _free.Set(1 + slot, [0, .. each.Shape!.Values, each.Delay], point);
                return _free.Part(1 + slot, point);
            })
            .OfType<KernelTerm>()
            .DistinctBy(term => string.Join(' ', term.ParameterValues.Select(BitConverter.DoubleToInt64Bits)));
    }
}
