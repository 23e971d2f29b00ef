using Hawkline.Estimation.Objectives.Exponential;
using Hawkline.Estimation.Parameters;
using Hawkline.Intensity.Exponential;
using Hawkline.Models.Parameters;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Branching.Adm4;

/// <summary>
/// Minimises −log L + lasso Σ G_ij + nuclear ‖G‖_* over baselines and G ≥ 0, for exponential kernels of one decay. The problem is convex.
/// </summary>
/// <remarks>
/// Zhou, Zha and Song take a pass over the data for each of hundreds of multiplicative steps inside their ADMM. Here a few such steps
/// give a start, and ADMM then runs on the log-likelihood's quadratic model, which needs no pass. The optimum is the same.
/// </remarks>
internal sealed class Adm4Problem
{
    private const int MultiplicativeSteps = 3,
        MostSteps = 100;

    /// <summary>Each target's timeline is as long as the data. Above this many rows in all, they are built anew for each pass.</summary>
    private const long MostRowsKept = 40_000_000;

    private readonly FitData _data;
    private readonly Execution _across,
        _within;
    private readonly ExponentialLikelihood?[] _parts;
    private readonly double[][] _low,
        _high;

    public Adm4Problem(FitData data, Execution execution)
    {
        int types = data.Types.Length;
        (_data, _parts, _low, _high) = (data, new ExponentialLikelihood?[types], new double[types][], new double[types][]);
        (_across, _within) = execution.SharedAmongTypes(types, Events.Episodes.Rows(data.Episodes));
        _across.For(types, (type, _) =>
        {
            Coordinate[] all = PartOf(type).Map.Coordinates;
            (_low[type], _high[type]) = (Array.ConvertAll(all, each => each.Low), Array.ConvertAll(all, each => each.High));
        });
    }

    /// <summary>Takes proximal Newton steps until one promises less than the tolerance.</summary>
    /// <param name="decay">Of every kernel.</param>
    /// <param name="lasso">In units of log-likelihood.</param>
    /// <param name="nuclear">In units of log-likelihood.</param>
    /// <param name="tolerance">In units of log-likelihood.</param>
    /// <param name="start">A fit at a decay nearby.</param>
    /// <param name="toBeat">Gives up once the log-likelihood is plainly not going to reach this.</param>
    public Adm4Point Minimise(double decay, double lasso, double nuclear, double tolerance, Adm4Point? start, double? toBeat = null)
    {
        var model = new PenalisedStep(_low, _high, lasso, nuclear, _across.Cancellation);
        Adm4Point point = start is null ? Start(decay, lasso) : Evaluate(start.Rows, decay);
        for (int step = 0; step < MostSteps; step++)
        {
            (double[][] goal, double predicted, bool solved) = model.Find(point);
            if (predicted < tolerance || point.LogLikelihood + (4 * predicted) < toBeat)
            {
                return point with { Converged = solved && predicted < tolerance };
            }

            double value = model.Penalty(point.Rows) - point.LogLikelihood;
            Adm4Point? next = null;
            for (double share = 1; next is null && share > 1e-6; share /= 3)
            {
                Adm4Point trial = Evaluate(
                    [.. point.Rows.Zip(goal, (from, to) => from.Zip(to, (a, b) => (a * (1 - share)) + (b * share)).ToArray())],
                    decay
                );
                next = model.Penalty(trial.Rows) - trial.LogLikelihood < value - (0.1 * share * predicted) ? trial : null;
            }

            if (next is null)
            {
                // A gain this small is lost in the rounding of a long sum.
                return point with { Converged = predicted < 1e-10 * Math.Abs(value) };
            }

            point = next;
        }

        return point;
    }

    /// <summary>Half of each type's events start as exogenous, and the rest are shared evenly among the sources.</summary>
    private Adm4Point Start(double decay, double lasso)
    {
        int[] counts = _data.Counts;
        double[][] rows =
        [
            .. counts.Select(count =>
                counts
                    .Select(source => 0.5 * count / counts.Length / Math.Max(1, source))
                    .Prepend(0.5 * count / _data.Scales.ObservedTime)
                    .ToArray()
            ),
        ];
        for (int step = 0; ; step++)
        {
            Adm4Point point = Evaluate(
                [.. rows.Select((row, type) => row.Select((value, at) => Math.Clamp(value, _low[type][at], _high[type][at])).ToArray())],
                decay
            );
            if (step == MultiplicativeSteps)
            {
                return point;
            }

            double Next(int type, int at) =>
                point.Exposures[type][at] is > 0 and double exposure
                    ? point.Rows[type][at] * (point.Gradients[type][at] + exposure) / (exposure + (at == 0 ? 0 : lasso))
                    : 0;
            rows = [.. rows.Select((row, type) => row.Select((_, at) => Next(type, at)).ToArray())];
        }
    }

    private Adm4Point Evaluate(double[][] rows, double decay)
    {
        int types = rows.Length,
            size = 1 + types;
        (double[][] gradients, double[][] informations, double[][] exposures) = (
            new double[types][],
            new double[types][],
            new double[types][]
        );
        double[] values = new double[types];
        _across.For(types, (type, _) =>
        {
            ExponentialLikelihood part = PartOf(type);
            part.Loop.Evaluate([.. rows[type], .. Enumerable.Repeat(Math.Log(decay), types)], Derivatives.Second, part.Point);
            (values[type], gradients[type], exposures[type]) = (part.Point.Value, part.Point.Gradient[..size], [.. part.Point.Exposures]);
            informations[type] = new double[size * size];
            for (int row = 0; row < size; row++)
            {
                Array.Copy(part.Point.Information, row * part.Layout.Size, informations[type], row * size, size);
            }
        });
        return new Adm4Point(rows, gradients, informations, exposures, values.Sum());
    }

    private ExponentialLikelihood PartOf(int type)
    {
        ExponentialLikelihood part = _parts[type] ?? new ExponentialLikelihood(new ParameterMap(_data, type), timeline: null, _within);
        _parts[type] = (type + 1) * Events.Episodes.Rows(_data.Episodes) <= MostRowsKept ? part : null;
        return part;
    }
}
