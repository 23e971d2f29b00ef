using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Text;

namespace Hawkline.Estimation.Free;

/// <summary>
/// The coordinates of a spec's baseline. None depends on where the clock starts: a line has its rates at the window's two ends, and a
/// cosine has its phase at the window's middle.
/// </summary>
internal static class FreeBaseline
{
    private const int MostSteps = 1000;

    /// <summary>No rate is below this share of the mean, so that no later event is impossible.</summary>
    private const double LeastShare = 1e-9;

    /// <summary>A baseline of the right form, and its coordinates, as part 0.</summary>
    public static (Baseline Form, Coordinate[] Coordinates) Of(FitData data, int target)
    {
        Window window = Window.Around(data.Episodes);
        (double from, double to) = (TimeText.ToDouble(window.From), TimeText.ToDouble(window.To));
        (double mean, double length) = (Math.Max(data.Counts[target], LeastShare) / data.Scales.ObservedTime, to - from);
        Coordinate Rate(double time, params Effect[] effects) =>
            new(Motion.Linear, LeastShare * mean, double.PositiveInfinity, mean, effects) { Read = part => RateAt(part, time) };

        switch (data.Spec.Baseline)
        {
            case { Kind: "state" } when data.Book.Rates is { } labels:
                return (
                    new StateBaseline(labels.Column, labels.Names.Select(name => KeyValuePair.Create(name, mean))),
                    [
                        .. labels.Names.Select(
                            (name, label) =>
                                Rate(from, new Effect(0, label)) with
                                {
                                    Low = labels.Times[label] > 0 ? LeastShare * mean : mean,
                                    High = labels.Times[label] > 0 ? double.PositiveInfinity : mean,
                                    Read = part =>
                                        part is StateBaseline saved && saved.Rates.TryGetValue(name, out double rate)
                                            ? rate
                                            : RateAt(part, from),
                                }
                        ),
                    ]
                );
            case { Kind: "steps", Duration: { } width }:
                double[] starts = Steps(window, width);
                return (
                    new StepsBaseline(starts.Skip(1), starts.Select(_ => mean)),
                    [.. starts.Select((start, step) => Rate(start + ((double)width / 100), new Effect(0, step)))]
                );
            case { Kind: "linear" }:
                return (
                    new LinearBaseline(mean, 0),
                    [Rate(from, new(0, 0, to / length), new(0, 1, -1 / length)), Rate(to, new(0, 0, -from / length), new(0, 1, 1 / length))]
                );
            case { Kind: "cosine" }:
                return Cosine(data, Rate(from, new Effect(0, 0)), (from + to) / 2, length);
            default:
                return (new ConstantBaseline(mean), [Rate(from, new Effect(0, 0))]);
        }
    }

    private static double? RateAt(ModelPart part, double time) =>
        part switch
        {
            ConstantBaseline constant => constant.Rate,
            MovingBaseline moving => moving.RateAt(time),
            _ => null,
        };

    /// <summary>Steps count from the window's start. A last one of under a twentieth of the width joins the one before.</summary>
    private static double[] Steps(Window window, decimal width)
    {
        double count = Math.Max(1, Math.Ceiling(((double)(window.To - window.From) / (double)width) - 0.05));
        return count <= MostSteps
            ? [.. Enumerable.Range(0, (int)count).Select(step => TimeText.ToDouble(window.From + (step * width)))]
            : throw new InputException(
                $"Steps of {TimeText.Exact(width)} s cut the window {window} into more than {Words.Count(MostSteps)}. Give wider steps."
            );
    }

    /// <summary>A free frequency runs from a quarter of a cycle in the window to one cycle for each event.</summary>
    private static (Baseline, Coordinate[]) Cosine(FitData data, Coordinate rate, double middle, double length)
    {
        double? held = data.Spec.Baseline.Duration is { } period ? Math.Tau / (double)period : null;
        double cycle = Math.Tau / length;
        Coordinate[] coordinates =
        [
            rate with
            {
                Read = part => (part as CosineBaseline)?.Floor ?? rate.Read!(part),
            },
            new(Motion.Linear, 0, double.PositiveInfinity, 0, new Effect(0, 1)) { Read = part => (part as CosineBaseline)?.Amplitude },
            new(Motion.Smooth, double.NegativeInfinity, double.PositiveInfinity, 0, new Effect(0, 3))
            {
                Stride = 1,
                Read = part => part is CosineBaseline saved ? saved.Phase + ((saved.Frequency - (held ?? 0)) * middle) : null,
            },
            new(Motion.Smooth, cycle / 4, cycle * (1 + data.Counts.Sum()), cycle, new(0, 2), new(0, 3, -middle))
            {
                Stride = cycle / 4,
                Read = part => (part as CosineBaseline)?.Frequency,
            },
        ];
        return (new CosineBaseline(rate.Start, 0, held ?? cycle, 0), held is null ? coordinates : coordinates[..3]);
    }
}
