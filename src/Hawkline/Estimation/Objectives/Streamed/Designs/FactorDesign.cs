using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hawkline.Estimation.Objectives.Streamed.Steps;
using Hawkline.Models.Factors;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Estimation.Objectives.Streamed.Designs;

/// <summary>
/// The covariates X of a factor g = X′b along the data. Entry 0 is the constant. The fit moves variables, of which the coefficients b
/// are a linear function; everything here is in variables unless it says otherwise.
/// </summary>
internal abstract class FactorDesign(BlockStore store, int size) : IDisposable
{
    /// <summary>A factor below this is at its floor. It lies above the rounding of a running sum.</summary>
    public const double Vanishing = 1e-12;

    /// <summary>The Gram matrix has the square of this many entries, and its factorisation takes their cube.</summary>
    private const int MostCoefficients = 5000;

    public BlockStore Store => store;

    public int Size => size;

    /// <summary>∫ X X′ dt: the paper's Φ′ΣΦ, which depends on neither the type nor the kernel.</summary>
    public double[] Gram { get; private set; } = [];

    /// <summary>The mean of X over the updates, with which the factor is normalised.</summary>
    public double[] Means { get; private set; } = [];

    /// <summary>The variables that the data says nothing about, which stay at zero.</summary>
    public bool[] Held { get; private set; } = [];

    /// <summary>How many directions of the variables leave the factor as it is.</summary>
    public virtual int Redundant => 0;

    public abstract double[] Low { get; }

    /// <summary>Whether the variables may be negative, so that the factor can meet its floor.</summary>
    public bool IsSigned => Low[0] < 0;

    /// <summary>A positive factor of mean 1 that favours no column.</summary>
    public abstract double[] Flat { get; }

    /// <summary>For each coefficient, the model's value where it is 1.</summary>
    public abstract double[] Units { get; }

    /// <summary>The ranges of variables that add up to the coefficients of a monotone column.</summary>
    public virtual IReadOnlyList<Range> Cumulative => [];

    /// <summary>About how many operations one step adds to an <see cref="IOuterSum"/>.</summary>
    public abstract double OuterCost { get; }

    /// <summary>Entry 0 of X: 1, or 0 for a factor without a constant.</summary>
    protected virtual double Constant => 1;

    public static void CheckSize(int coefficients)
    {
        if (coefficients > MostCoefficients)
        {
            throw new InputException(
                $"The factor would have {Words.Count(coefficients)} coefficients or more, and at most {Words.Count(MostCoefficients)} "
                    + "can be fitted. Use fewer columns."
            );
        }
    }

    public double Mean(ReadOnlySpan<double> variables) => Spans.Dot(Means, variables);

    /// <summary>∫ g² dt.</summary>
    public double Square(double[] variables) =>
        variables.Select((value, row) => value * Spans.Dot(variables, Gram.AsSpan(row * size))).Sum();

    public virtual double[] Coefficients(ReadOnlySpan<double> variables) => variables.ToArray();

    /// <summary>Turns a gradient in the coefficients into one in the variables: the transpose of <see cref="Coefficients"/>.</summary>
    public virtual void ApplyChainRule(Span<double> sums) { }

    /// <summary>The same factor in its standard form, where several variables give one factor.</summary>
    public virtual void Standardise(Span<double> variables) { }

    /// <summary>The factor's values in the order of the model's part. They are linear in the variables.</summary>
    public abstract double[] Parameters(ReadOnlySpan<double> variables);

    public abstract Factor ToFactor(ReadOnlySpan<double> variables);

    public abstract IOuterSum NewOuterSum(VectorWidth width);

    /// <summary>The factor on each step of an observed block, and zero where it is not above the floor.</summary>
    public void Along(StepBlock block, double[] coefficients, Span<double> factor, double floor = Vanishing)
    {
        factor = factor[..block.Steps];
        factor.Clear();
        AddChanges(block, coefficients, factor);
        Accumulate(factor, Constant * coefficients[0], floor);
    }

    /// <summary>Adds Σ weight × X by coefficient, for four weights at once.</summary>
    public void AddSums(StepBlock block, StepWeights weights, Span<Vector256<double>> sums)
    {
        ReadOnlySpan<Vector256<double>> totals = weights.Totals;
        sums[0] += Constant * totals[block.Steps];
        AddColumnSums(block, totals, sums);
    }

    /// <summary>One of the four sums of <see cref="AddSums"/>, by variable.</summary>
    public double[] Lane(Vector256<double>[] sums, int lane)
    {
        double[] values = Array.ConvertAll(sums, sum => sum[lane]);
        ApplyChainRule(values);
        return values;
    }

    public virtual void Dispose() { }

    /// <summary>Adds, at each step, how much the columns' part of the factor differs from the step before.</summary>
    protected abstract void AddChanges(StepBlock block, double[] coefficients, Span<double> changes);

    protected abstract void AddColumnSums(StepBlock block, ReadOnlySpan<Vector256<double>> totals, Span<Vector256<double>> sums);

    /// <summary>Computes the sufficient statistics in one pass.</summary>
    protected void Measure(Execution execution)
    {
        ushort[] steps = [.. Enumerable.Range(0, BlockShape.MostSteps).Select(step => (ushort)step)];
        (var counts, var sums) = (new StepWeights(), new Vector256<double>[size]);
        counts.Set(0, StepWeights.Ones, []);
        counts.Total(0, BlockShape.MostSteps, StepWeights.Ones);
        (IOuterSum gram, long updates) = (NewOuterSum(execution.Width), 0);
        foreach (StepBlock block in store.Read(execution.Cancellation).Where(block => block.Shape.Observed))
        {
            gram.Add(block, steps.AsSpan(0, block.Steps), block.Gaps);
            AddSums(block, counts, sums);
            updates += block.Steps;
        }

        Means = Array.ConvertAll(Lane(sums, 0), sum => sum / updates);
        Gram = new double[size * size];
        gram.MoveTo(Gram, size);
        Held = [.. Enumerable.Range(0, size).Select(variable => !(Gram[variable * (size + 1)] > 0))];
    }

    /// <summary>A method of its own, since a sum that lived across a call would be kept in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Accumulate(Span<double> changes, double sum, double floor)
    {
        foreach (ref double value in changes)
        {
            sum += value;
            value = sum > floor ? sum : 0;
        }
    }
}

/// <summary>Gathers Σ weight × X X′ over steps.</summary>
internal interface IOuterSum
{
    /// <summary>Adds steps of a block, which are in rising order and may repeat. No weight is negative.</summary>
    void Add(StepBlock block, ReadOnlySpan<ushort> steps, ReadOnlySpan<double> weights);

    /// <summary>Writes the whole sum, by variable, into the top left of a matrix of this width, and starts again from zero.</summary>
    void MoveTo(double[] matrix, int width);
}
