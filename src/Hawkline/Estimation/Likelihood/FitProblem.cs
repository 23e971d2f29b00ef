using System.Runtime.CompilerServices;
using Hawkline.Intensity;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Likelihood;

/// <summary>
/// The log-likelihood of the targets that must be fitted together, as a function of one vector: a single target,
/// unless decays are shared between them. Rates and weights come first, then coefficients, then log-decays, so that
/// a Newton step bends only the decays where the likelihood is not concave.
/// </summary>
internal sealed class FitProblem
{
    /// <summary>The most passes of a last climb.</summary>
    public const int MostPasses = 300;

    /// <summary>The most that a log-decay, or the log of the factor, changes in a step.</summary>
    private const double LongestStep = 1.5;

    private readonly FitData _data;
    private readonly double[] _low,
        _high;
    private readonly Func<double[], double, int, Func<SmoothPoint, double, bool>?, Summit> _climb;

    public FitProblem(FitData data, TargetPart[] parts, bool em = false)
    {
        (_data, Parts) = (data, parts);
        foreach (TargetPart part in parts)
        {
            part.Variables = new int[part.Layout.Size];
            for (int index = 0; index < part.Layout.Size; index++)
            {
                part.Variables[index] = index < part.Layout.Linear || index >= part.Layout.Coefficient(0) ? Size++ : -1;
            }
        }

        Size = AssignDecays(Size);
        (_low, _high) = (new double[Size], new double[Size]);
        foreach (TargetPart part in parts)
        {
            for (int index = 0; index < part.Layout.Size; index++)
            {
                (_low[part.Variables[index]], _high[part.Variables[index]]) = (part.Low[index], part.High[index]);
            }
        }

        _climb = em ? new EmAscent(this).Climb : new NewtonAscent(Size, Evaluate).Climb;
    }

    public TargetPart[] Parts { get; }

    public int Size { get; }

    public List<DecayVariable> Decays { get; } = [];

    public int Events => Parts.Sum(part => part.Events);

    /// <summary>
    /// About how many nanoseconds a pass takes on one core. It depends on sizes alone, so budgets give the same result everywhere.
    /// </summary>
    public double PassCost => Parts.Sum(part => Cost(part.Likelihood));

    /// <summary>The tolerance of a last climb.</summary>
    public double FullAccuracy => 1e-8 + (1e-13 * Events);

    /// <summary>Climbs from a point, which is first brought within the bounds.</summary>
    public Summit Climb(double[] start, double tolerance, int mostPasses, Func<SmoothPoint, double, bool>? giveUp = null) =>
        _climb(Within(start), tolerance, mostPasses, giveUp);

    public double[] Within(double[] x) => [.. x.Select((value, variable) => Math.Clamp(value, _low[variable], _high[variable]))];

    /// <summary>The problem's vector for each part's parameters. A shared decay takes the first value given for it.</summary>
    public double[] Join(Func<TargetPart, double[]> parametersOf)
    {
        double[] x = new double[Size];
        foreach (TargetPart part in Parts.Reverse())
        {
            double[] parameters = parametersOf(part);
            for (int index = parameters.Length - 1; index >= 0; index--)
            {
                x[part.Variables[index]] = parameters[index];
            }
        }

        return x;
    }

    /// <summary>One pass. It fills the point from its <see cref="SmoothPoint.X"/>, and each part's own.</summary>
    public void Evaluate(SmoothPoint point)
    {
        Array.ForEach(Parts, part => part.Likelihood.Evaluate(part.Parameters(point.X), Derivatives.Second, part.Point));
        Gather(point);
    }

    /// <summary>Fills the point from the parts' own, which have been evaluated there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(SmoothPoint point)
    {
        point.Value = 0;
        Array.Clear(point.Gradient);
        Array.Clear(point.Information);
        Array.Clear(point.Scale);
        foreach (TargetPart part in Parts)
        {
            (int[] variables, LikelihoodPoint own) = (part.Variables, part.Point);
            point.Value += own.Value;
            for (int row = 0; row < variables.Length; row++)
            {
                point.Gradient[variables[row]] += own.Gradient[row];
                point.Scale[variables[row]] += own.Scale[row];
                for (int column = 0; column < variables.Length; column++)
                {
                    point.Information[(variables[row] * Size) + variables[column]] += own.Information[(row * variables.Length) + column];
                }

                Limit(part, row, point);
            }
        }
    }

    private static double Cost(TargetLikelihood target)
    {
        double size = target.Layout.Size,
            sources = target.Groups.Sum(group => (double)target.Timeline.SourceEvents(group));
        double perStep = (8 + (0.8 * target.Layout.Terms)) * (target.Design.IsSteady ? 1 : 3);
        return 6000
            + (size * size * size / 4)
            + (3 * sources)
            + (perStep * target.Timeline.Steps)
            + (target.Events * (6 + (size * size / 35)));
    }

    /// <summary>Sets how far a variable may go in one step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Limit(TargetPart part, int index, SmoothPoint point)
    {
        int variable = part.Variables[index],
            coefficient = index - part.Layout.Coefficient(0);
        double x = point.X[variable],
            reach = coefficient < 0 || _data.Book.Table is not null ? 1 : _data.Book.Reaches[coefficient];
        (double low, double high) = (x - (LongestStep / reach), x + (LongestStep / reach));
        if (index < part.Layout.Linear)
        {
            // Newton's method overshoots towards zero on a logarithm, so only a weight that explains under an event goes there at once.
            double exposure = part.Point.Exposures[index];
            (low, high) = (
                x * exposure > 0.5 ? x / 5
                : index < part.Layout.Rates && x * exposure > 1e-3 ? x / 20
                : 0,
                double.PositiveInfinity
            );
            point.Scale[variable] =
                exposure > 0 ? Math.Max(point.Scale[variable], 1e-3 * exposure * exposure / Math.Max(1, part.Events)) : 0;
        }

        (point.Low[variable], point.High[variable]) = (Math.Max(low, _low[variable]), Math.Min(high, _high[variable]));
    }

    private int AssignDecays(int next)
    {
        var shared = new Dictionary<(int Type, int Index), DecayVariable>();
        foreach (TargetPart part in Parts)
        {
            foreach ((int term, TermSlot slot) in part.Slots.Index())
            {
                (int, int) key = (slot.Spec.Sharing == DecaySharing.All ? -1 : part.Type, slot.Index);
                if (
                    (slot.Spec.Sharing == DecaySharing.None && slot.Spec.Decay is null)
                    || !shared.TryGetValue(key, out DecayVariable? decay)
                )
                {
                    shared[key] = decay = new DecayVariable(next++, []);
                    Decays.AddRange(slot.Spec.Decay is null ? [decay] : []);
                }

                decay.Terms.Add((part, term));
                part.Variables[part.Layout.LogDecay(term)] = decay.Variable;
            }
        }

        return next;
    }
}
