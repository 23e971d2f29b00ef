using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Intensity.Exponential;

/// <summary>
/// Runs the segments of a pass, adds their sums in a fixed order, and turns the total into
/// <code>
///   log L = Σ log b + θ·Σ x − Σ_steps f (μΔ + Σ w I)
/// </code>
/// with its gradient and information. The symbols are those of <see cref="PassSums"/>; μ is a rate and w a weight.
/// </summary>
internal sealed unsafe class VectorLikelihood<T> : TargetLikelihood
    where T : struct, ILanes<T>
{
    private readonly PassValues _values;
    private readonly InitialSums<T> _initialSums;
    private readonly SegmentPass<T>?[] _workers;
    private readonly PassSums[] _batch;
    private readonly PassSums _total;
    private double[]? _predictors;

    public VectorLikelihood(Timeline timeline, int[] groups, DesignMatrix design, bool freeDecays, Execution execution)
        : base(timeline, groups, design, freeDecays, execution)
    {
        (_values, _initialSums, _workers) = (
            new PassValues(Layout),
            new InitialSums<T>(timeline, groups),
            new SegmentPass<T>[2 * execution.Threads]
        );
        _total = new PassSums(Layout, freeDecays);

        // Segments run in batches, each segment with sums of its own, and a batch's sums take at most about 64 MB.
        int batch = execution.Threads == 1 ? 1 : Math.Clamp((8 << 20) / _total.Buffer.Length, execution.Threads, 64 * execution.Threads);
        _batch = new PassSums[Math.Min(batch, timeline.Segments.Length)];
        for (int slot = 0; slot < _batch.Length; slot++)
        {
            _batch[slot] = new PassSums(Layout, freeDecays);
        }
    }

    public override void Evaluate(double[] parameters, Derivatives derivatives, LikelihoodPoint point, double[]? predictors = null)
    {
        _total.Buffer.Span.Clear();
        Sweep(parameters, derivatives, predictors, _total.Add<T>);
        Finish(parameters, point);
        if (derivatives == Derivatives.Second)
        {
            FinishGradientProducts(point);
            FinishInformation(point);
        }
    }

    public override void SegmentGradients(double[] parameters, Action<double[]> take)
    {
        var point = new LikelihoodPoint(Layout);
        Sweep(parameters, Derivatives.First, predictors: null, sums =>
        {
            sums.Buffer.Span.CopyTo(_total.Buffer.Span);
            Finish(parameters, point);
            take(point.Gradient);
        });
    }

    public override DecayProfile[] Profile(double[] parameters, double[] grid)
    {
        var point = new LikelihoodPoint(Layout);
        double[] predictors = _predictors ??= LargeArrays.Uninitialised<double>(Timeline.EventSteps.Length);
        Evaluate(parameters, Derivatives.First, point, predictors);
        var profiles = new DecayProfile[Groups.Length];
        int[] groups = [.. Groups.Distinct()];
        int terms = groups.Max(group => Groups.AsSpan().Count(group));
        var scans = new DecayScan<T>?[Execution.Threads];
        Execution.For(groups.Length, (index, worker) =>
            (scans[worker] ??= new DecayScan<T>(this, _values, terms, grid)).Run(groups[index], point, predictors, profiles)
        );
        return profiles;
    }

    private void Sweep(double[] parameters, Derivatives derivatives, double[]? predictors, Action<PassSums> take)
    {
        _values.Set(parameters);
        _initialSums.Update(_values.Decays, Execution);
        for (int first = 0; first < Timeline.Segments.Length; first += _batch.Length)
        {
            int count = Math.Min(_batch.Length, Timeline.Segments.Length - first);
            Execution.For(count, (slot, worker) =>
                (_workers[(2 * worker) + (int)derivatives] ??= new SegmentPass<T>(this, _values, derivatives)).Run(
                    Timeline.Segments[first + slot],
                    _initialSums[first + slot],
                    _batch[slot],
                    predictors
                )
            );
            for (int slot = 0; slot < count; slot++)
            {
                take(_batch[slot]);
            }
        }
    }

    private void Finish(double[] parameters, LikelihoodPoint point)
    {
        double[] gradient = point.Gradient;
        double value = *_total.Logs;
        for (int rate = 0; rate < Layout.Rates; rate++)
        {
            (point.Exposures[rate], gradient[rate]) = (_total.Times[rate], _total.Inverses[rate] - _total.Times[rate]);
        }

        for (int term = 0; term < Layout.Terms; term++)
        {
            point.Exposures[Layout.Weight(term)] = _total.Integrals[term];
            point.ExposureDerivatives[term] = _total.Integrals[Layout.Terms + term];
            gradient[Layout.Weight(term)] = (_values.Decays[term] * _total.Densities[term]) - _total.Integrals[term];
            gradient[Layout.LogDecay(term)] = _values.Weights[term] * DecayDerivative(term);
        }

        for (int index = 0; index < Layout.Linear; index++)
        {
            value -= parameters[index] * point.Exposures[index];
        }

        for (int index = 0; index < Layout.Coefficients; index++)
        {
            double derivative = _total.Covariates[index];
            value += _values.Coefficients[index] * derivative;
            for (int linear = 0; linear < Layout.Linear; linear++)
            {
                derivative -= parameters[linear] * CovariateExposure(index, linear);
            }

            gradient[Layout.Coefficient(index)] = derivative;
        }

        point.Value = value;
    }

    /// <summary>The outer product of the events' gradients, which is the whole information in the rates and weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FinishGradientProducts(LikelihoodPoint point)
    {
        (int size, int count, int terms) = (Layout.Size, _total.ScoreCount, Layout.Terms);
        Array.Clear(point.Information);
        double[] scales = new double[count];
        int[] places = new int[count];
        for (int score = 0; score < count; score++)
        {
            int rate = score - (count - Layout.Rates);
            places[score] = rate >= 0 ? rate : Layout.Rates + score;
            scales[score] =
                rate >= 0 ? 1
                : score < terms ? _values.Decays[score]
                : _values.Jumps[score - terms];
            for (int other = 0; other <= score; other++)
            {
                point.Information[(places[score] * size) + places[other]] = point.Information[(places[other] * size) + places[score]] =
                    scales[score] * scales[other] * _total.GradientProducts[(score * _total.ScorePitch) + other];
            }

            point.Scale[places[score]] = point.Information[places[score] * (size + 1)];
        }
    }

    private void FinishInformation(LikelihoodPoint point)
    {
        int size = Layout.Size;
        void Add(int row, int column, double value)
        {
            point.Information[(row * size) + column] += value;
            point.Information[(column * size) + row] += row == column ? 0 : value;
        }

        for (int term = 0; term < Layout.Terms && FreeDecays; term++)
        {
            (int decay, double weight) = (Layout.LogDecay(term), _values.Weights[term]);
            Add(decay, Layout.Weight(term), -DecayDerivative(term));
            Add(decay, decay, (weight * _total.Curvatures[term]) - (_values.Jumps[term] * _total.Densities[(2 * Layout.Terms) + term]));
            for (int index = 0; index < Layout.Coefficients; index++)
            {
                Add(decay, Layout.Coefficient(index), weight * _total.Integrals[(((2 * index) + 3) * Layout.Terms) + term]);
            }
        }

        for (int index = 0; index < Layout.Coefficients; index++)
        {
            for (int linear = 0; linear < Layout.Linear; linear++)
            {
                Add(Layout.Coefficient(index), linear, CovariateExposure(index, linear));
            }

            for (int other = 0; other <= index; other++)
            {
                Add(Layout.Coefficient(index), Layout.Coefficient(other), _total.CovariateProducts[(index * Layout.Coefficients) + other]);
            }

            point.Scale[Layout.Coefficient(index)] = _total.CovariateProducts[index * (Layout.Coefficients + 1)];
        }
    }

    /// <summary>The derivative in a term's log-decay, for each unit of its weight.</summary>
    private double DecayDerivative(int term) =>
        (_values.Decays[term] * _total.Densities[Layout.Terms + term]) - _total.Integrals[Layout.Terms + term];

    /// <summary>The compensator's second derivative in a coefficient and a rate or weight.</summary>
    private double CovariateExposure(int index, int linear) =>
        linear < Layout.Rates
            ? _total.Times[((1 + index) * Layout.Rates) + linear]
            : _total.Integrals[(2 * (1 + index) * Layout.Terms) + linear - Layout.Rates];
}
