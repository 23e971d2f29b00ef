using Hawkline.Events;
using Hawkline.Intensity.History;
using Hawkline.Models;
using Hawkline.Models.History;
using Hawkline.Numerics;

namespace Hawkline.Estimation.History;

/// <summary>
/// What each group of a history factor's inputs adds out of sample. One perceptron is trained with all the inputs and one without each
/// group, on the same waits, and they are compared on the others.
/// </summary>
internal static class InputGains
{
    /// <summary>One block in this many is held out.</summary>
    public const int Folds = 4;

    /// <summary>The standard errors come from this many runs of the held-out waits.</summary>
    private const int Runs = 20;

    /// <summary>The gain in log-likelihood for each held-out event: first of all the inputs together, and then of each group.</summary>
    /// <param name="model">A model with a history factor.</param>
    /// <param name="episodes">Episodes from <see cref="HawkesModel.Prepare"/>.</param>
    /// <param name="execution">The threads, and how to stop.</param>
    /// <param name="progress">Told as the work goes on.</param>
    public static (string Group, Estimate Gain)[] Of(
        HawkesModel model,
        IReadOnlyList<EventSeries> episodes,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        HistoryNetwork fitted = model.History!,
            blank = fitted with { Scaling = fitted.Scaling.Copy(), Offsets = fitted.Offsets.Copy(), Members = [], Renewal = null };
        var data = new TrainingSet(blank, [.. episodes], symmetry: null, execution.Cancellation);
        KernelExposure.Set(data, HistoryExpansion.Without(model), execution);
        NetworkTraining.StartOffsets(data);

        int first = 0;
        (string Name, Range Inputs)[] groups =
        [
            ("", ..0),
            ("all inputs", ..fitted.Inputs.Count),
            .. fitted.Inputs.Groups.Select(group => (group.Name, first..(first += group.Size))),
        ];
        int[] hidden = [.. fitted.Members[0][..^1].Select(layer => layer.Columns)];
        (double[][] scores, double[] done, int events) = (new double[groups.Length][], new double[groups.Length], 0);
        execution.For(groups.Length, (group, _) =>
        {
            var member = new MemberTraining(data, hidden, (Folds - 1, Folds), groups[group].Inputs, seed: 1, share =>
            {
                execution.Cancellation.ThrowIfCancellationRequested();
                done[group] = share;
                progress?.Report(new WorkProgress("training without each group of inputs", done.Average()));
            });
            scores[group] = [.. member.HeldOut.Chunk(1 + (member.HeldOut.Length / Runs)).Select(run => member.LogLikelihoodOf(run))];
            events = member.HeldOut.Sum(wait => data[wait].Events);
        });
        return scores[0].Length < 2 || events == 0 ? [] : [.. groups.Zip(scores, (group, without) => (group.Name, Gain(without))).Skip(1)];

        Estimate Gain(double[] without)
        {
            double[] gains = [.. scores[0].Zip(without, (all, less) => (all - less) * without.Length / events)];
            return Estimate.OfMean(gains.Sum(), gains.Sum(gain => gain * gain), gains.Length);
        }
    }
}
