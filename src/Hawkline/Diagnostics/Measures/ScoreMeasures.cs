using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Simulation;
using Hawkline.Text;

namespace Hawkline.Diagnostics.Measures;

/// <summary>The measures of Labyad's thesis. Each is null unless it was asked for.</summary>
public sealed record ScoreMeasures
{
    internal ScoreMeasures() { }

    /// <summary>The relative error of simulated paths' counts in bins. Null also if the paths explode.</summary>
    public double? M1 => Moments?.M1;

    /// <summary>The relative error of those counts' covariances.</summary>
    public double? M2 => Moments?.M2;

    /// <summary>The relative error of the predicted wait for the next event.</summary>
    public double? WaitRelErr => OneStep?.WaitError;

    /// <summary>The share of next events whose type was predicted.</summary>
    public double? TypeAccuracy => OneStep?.TypeAccuracy;

    /// <summary>The relative squared distance of the baselines and the kernels from the reference model's.</summary>
    public double? L2RelErr => Distance?.L2RelErr;

    /// <summary>The distances of the baselines, the kernels' weights and their shapes from the reference model's, summed.</summary>
    public double? WassErr => Distance?.WassErr;

    /// <summary>Why a measure that was asked for is missing.</summary>
    public IReadOnlyList<string> Warnings =>
        OneStep is not null && Moments is null
            ? ["A path simulated from the model had over 20 times the data's events, so there is no M1 or M2."]
            : [.. Sentences.Given([Caveat])];

    /// <summary>Why M1 and M2 may be large for a model that scores well.</summary>
    private string? Caveat { get; init; }

    internal MomentErrors? Moments { get; private init; }

    internal long Seed { get; private init; }

    internal OneStepErrors? OneStep { get; private init; }

    internal ModelDistance? Distance { get; init; }

    /// <summary>All that need no reference. The episodes are from <see cref="HawkesModel.Prepare"/>.</summary>
    internal static ScoreMeasures Of(
        HawkesModel model,
        EventSeries[] episodes,
        double? bin,
        long seed,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        var measures = new ScoreMeasures
        {
            Seed = seed,
            OneStep = OneStepErrors.Of(model, episodes, execution, progress),
            Caveat = SimulatedHistory.Caveat(model, "the paths of M1 and M2"),
        };
        try
        {
            return measures with { Moments = MomentErrors.Of(model, episodes, bin, seed, execution) };
        }
        catch (ExplosionException)
        {
            return measures;
        }
    }
}
