using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>
/// The children of the history that fall after the start. Their means are summed once, so a path pays only for those it draws.
/// </summary>
internal sealed class PendingOffspring
{
    private readonly List<OffspringBatch> _batches = [];
    private readonly double[] _sums;

    public PendingOffspring(SimulatedPast past, OffspringSampler offspring, double start)
    {
        long number = -past.Events;
        past.Visit(
            (type, state, impacts, ago) =>
            {
                if (ago <= offspring.Reach)
                {
                    offspring.AddPending(new Parent(start - ago, number, 0, type, state), impacts, start, _batches);
                }

                number++;
            }
        );
        double sum = 0;
        _sums = [.. _batches.Select(batch => sum += batch.Mean)];
    }

    public void Draw(RandomStream random, ChildQueue queue)
    {
        if (_sums.Length == 0)
        {
            return;
        }

        ChildQueue.RequireRoom(_sums[^1]);
        for (double drawn = random.NextExponential(); drawn < _sums[^1]; drawn += random.NextExponential())
        {
            _batches[random.ChooseBySums(_sums)].Draw(random, 1, queue);
        }
    }
}
