using System.Runtime.CompilerServices;
using Hawkline.Estimation.Alternating.Steps;
using Hawkline.Models.Factors;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Alternating.Designs;

/// <summary>
/// The covariates X of a factor g = X′b along the data. Entry 0 is the constant. The fit moves variables, of which the coefficients b
/// are a linear function; everything here is in variables unless it says otherwise.
/// </summary>
internal abstract class FactorDesign(BlockStore store, int size) : IDisposable
{
    /// <summary>A factor below this is at its floor. It lies above the rounding of a running sum.</summary>
    public const double Vanishing = 1e-12;

    public BlockStore Store => store;

    public int Size => size;

    /// <summary>∫ X X′ dt: the paper's Φ′ΣΦ, which depends on neither the type nor the kernel.</summary>
    public double[] Gram { get; private set; } = [];

    /// <summary>The mean of X over the updates, with which the factor is normalised.</summary>
    public double[] Means { get; } = new double[size];

    /// <summary>The variables that the data says nothing about, which stay at zero.</summary>
    public bool[] Held { get; private set; } = [];

    /// <summary>The number of variables that the data can tell apart.</summary>
    public abstract int Identified { get; }

    public abstract double[] Low { get; }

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

    public double Mean(ReadOnlySpan<double> variables) => Spans.Dot(Means, variables);

    public virtual double[] Coefficients(ReadOnlySpan<double> variables) => variables.ToArray();

    /// <summary>Turns sums by coefficient into sums by variable: the transpose of <see cref="Coefficients"/>.</summary>
    public virtual void Pull(Span<double> sums) { }

    /// <summary>The same factor in its standard form, where several variables give one factor.</summary>
    public virtual void Standardise(Span<double> variables) { }

    /// <summary>The factor's values in the order of the model's part. They are linear in the variables.</summary>
    public abstract double[] Parameters(ReadOnlySpan<double> variables);

    public abstract Factor ToFactor(ReadOnlySpan<double> variables);

    public abstract IOuterSum NewOuterSum(VectorWidth width);

    /// <summary>The factor on each step of an observed block, and zero where it is at its floor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Along(StepBlock block, double[] coefficients, Span<double> factor)
    {
        factor = factor[..block.Steps];
        factor.Clear();
        AddChanges(block, coefficients, factor);
        double sum = Constant * coefficients[0];
        for (int step = 0; step < factor.Length; step++)
        {
            sum += factor[step];
            factor[step] = sum > Vanishing ? sum : 0;
        }
    }

    /// <summary>Adds Σ weight × X by coefficient, given the running totals of the steps' weights, which start with a zero.</summary>
    public void AddSums(StepBlock block, ReadOnlySpan<double> totals, Span<double> sums)
    {
        sums[0] += Constant * totals[block.Steps];
        AddColumnSums(block, totals, sums);
    }

    /// <summary>The same, given a zero and then each step's weight. They are overwritten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddWeighted(StepBlock block, Span<double> weights, Span<double> sums)
    {
        double total = 0;
        foreach (ref double weight in weights)
        {
            weight = total += weight;
        }

        AddSums(block, weights, sums);
    }

    public virtual void Dispose() { }

    /// <summary>Adds, at each step, how much the columns' part of the factor differs from the step before.</summary>
    protected abstract void AddChanges(StepBlock block, double[] coefficients, Span<double> changes);

    protected abstract void AddColumnSums(StepBlock block, ReadOnlySpan<double> totals, Span<double> sums);

    /// <summary>The pass that gives the sufficient statistics.</summary>
    protected void Measure(Machine machine)
    {
        ushort[] steps = [.. Enumerable.Range(0, BlockShape.MostSteps).Select(step => (ushort)step)];
        double[] counts = [.. Enumerable.Range(0, BlockShape.MostSteps + 1).Select(step => (double)step)];
        (IOuterSum gram, long updates) = (NewOuterSum(machine.Width), 0);
        foreach (StepBlock block in store.Read(machine.Cancellation).Where(block => block.Shape.Observed))
        {
            gram.Add(block, steps.AsSpan(0, block.Steps), block.Gaps);
            AddSums(block, counts, Means);
            updates += block.Steps;
        }

        Pull(Means);
        for (int variable = 0; variable < size; variable++)
        {
            Means[variable] /= updates;
        }

        Gram = new double[size * size];
        gram.MoveTo(Gram, size);
        Held = [.. Enumerable.Range(0, size).Select(variable => !(Gram[variable * (size + 1)] > 0))];
    }
}
