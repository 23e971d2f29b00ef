using Hawkline.Numerics;

namespace Hawkline.Intensity.Exponential;

/// <summary>The hot loop: turns one segment's decayed sums into its <see cref="PassSums"/>. An instance is one thread's scratch.</summary>
internal sealed unsafe class SegmentPass<T>
    where T : struct, ILanes<T>
{
    private readonly Timeline _timeline;
    private readonly PassValues _values;
    private readonly DecaySweep<T> _sweep;
    private readonly EventSums<T> _events;
    private readonly StepSums<T> _steps;

    public SegmentPass(TargetLikelihood target, PassValues values, Derivatives derivatives)
    {
        (_timeline, _values) = (target.Timeline, values);
        _sweep = new DecaySweep<T>(_timeline, target.Groups, target.Moments(derivatives), integrals: !target.Design.IsSteady);
        (_events, _steps) = (new EventSums<T>(target, values, _sweep, derivatives), new StepSums<T>(target, values, _sweep));
    }

    public void Run(Segment segment, double* initialSums, PassSums sums, double[]? predictors)
    {
        sums.Buffer.Span.Clear();
        _sweep.Start(segment, initialSums);
        for (int index = segment.FirstBlock; index < segment.EndBlock; index++)
        {
            _sweep.Advance(index, _values.Decays);
            _events.Add(segment.Episode, _timeline.Blocks[index], sums, predictors);
            _steps.Add(segment.Episode, index, sums);
        }

        _events.Flush(sums);
    }
}
