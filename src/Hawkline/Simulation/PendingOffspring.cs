using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>The children that a history still has to come. It is summed once, and a path then pays only for those that it draws.</summary>
internal sealed class PendingOffspring
{
    private readonly List<OffspringBatch> _litters = [];
    private readonly double[] _sums;

    public PendingOffspring(SimulatedPast past, OffspringSampler offspring, double start)
    {
        long number = -past.Events;
        past.Visit(
            (type, state, impacts, ago) =>
            {
                if (ago <= offspring.Reach)
                {
                    offspring.Owed(new Parent(start - ago, number, 0, type, state), impacts, start, _litters);
                }

                number++;
            }
        );
        double sum = 0;
        _sums = [.. _litters.Select(litter => sum += litter.Mean)];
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
            _litters[random.ChooseBySums(_sums)].Draw(random, 1, queue);
        }
    }
}
