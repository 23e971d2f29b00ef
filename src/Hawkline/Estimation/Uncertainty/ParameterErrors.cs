using System.Runtime.InteropServices;
using Hawkline.Diagnostics;
using Hawkline.Estimation.Parameters;
using Hawkline.Models;
using Hawkline.Models.Kernels;
using Hawkline.Models.Parameters;

namespace Hawkline.Estimation.Uncertainty;

/// <summary>
/// Carries the covariance of one target's coordinates over to the parameters of its model file, by the delta method. It keeps only their
/// gradients, and nothing that is as long as the data.
/// </summary>
internal sealed record ParameterErrors
{
    /// <summary>Why a parameter has no standard error, as the model file says it.</summary>
    public const string AtZero = "at zero",
        AtBound = "at a bound",
        NotIdentified = "not identified";

    /// <summary>Such a parameter converges faster than the root of the number of events, and not to a normal law.</summary>
    private const string MovesJump = "moves a jump";

    private const string Removed = "removed by the lasso";

    /// <summary>By part, then parameter. Null for one that the spec holds, or that only fixes a scale.</summary>
    private Row?[][] _rows;

    /// <summary>The gradient of each mean that the fit holds at 1: that of the factor, or of some members of a product.</summary>
    private readonly Entry[][] _meanFactors;

    /// <param name="map">The target's coordinates.</param>
    /// <param name="x">Their estimates.</param>
    /// <param name="variables">For each, its variable in the covariance, or −1 if a symmetry holds it.</param>
    /// <param name="covariance">That of the target's joint problem.</param>
    /// <param name="removed">The variables that a lasso has set to zero.</param>
    public ParameterErrors(ParameterMap map, double[] x, int[] variables, Covariance covariance, bool[]? removed = null)
    {
        (Covariance, FileForm[] forms) = (covariance, map.FileForms(x));
        (int First, double[] Means)[] held = [.. map.Factor?.HeldMeans.Select(each => (map.FactorStart + each.First, each.Means)) ?? []];
        _meanFactors = Array.ConvertAll(held, each =>
            each.Means.Select((mean, at) => new Entry(variables[each.First + at], mean)).ToArray()
        );
        Entry[] InVariables(int part, double[] ofParameters) =>
            ofParameters.Length == 0
                ? []
                : Array.ConvertAll(map.EffectsOn(part), each => EntryOf(each, ofParameters[each.Effect.Parameter]));
        Entry EntryOf((int Coordinate, Effect Effect) each, double times) =>
            new(
                variables[each.Coordinate],
                times * each.Effect.Multiplier * map.Coordinates[each.Coordinate].DerivativeAt(x[each.Coordinate])
            );
        Entry[][] logScales = [.. forms.Select((form, part) => InVariables(part, form.LogScaleGradient))];
        _rows =
        [
            .. forms.Select(
                (form, part) => form.Part.ParameterValues.Select((value, parameter) => RowOf(part, parameter, value)).ToArray()
            ),
        ];

        Row? RowOf(int part, int parameter, double value)
        {
            (int Coordinate, Effect Effect)[] effects = Array.FindAll(
                map.EffectsOn(part),
                each => each.Effect.Parameter == parameter && variables[each.Coordinate] >= 0
            );
            if (effects.Length == 0 || (effects.Length == 1 && map.Coordinates[effects[0].Coordinate].IsReference))
            {
                return null;
            }

            (Coordinate first, double at) = (map.Coordinates[effects[0].Coordinate], x[effects[0].Coordinate]);
            bool idle = parameter > 0 && forms[part].Part is KernelTerm { IsActive: false },
                atBound = !idle && !first.IsUnreached && !first.IsInterior(at) && map.Events > 0;
            Entry[] gradient = Array.ConvertAll(effects, each => EntryOf(each, first.IsLinear ? forms[part].Scale : 1));
            return new Row(value, [.. gradient, .. parameter == 0 ? InVariables(part, forms[part].InterceptGradient) : []])
            {
                LogScales = first.IsLinear ? [.. map.MultipliersOf(part).Select(multiplier => logScales[multiplier])] : [],
                Degrees = Array.ConvertAll(held, each =>
                    first.IsLinear ? -1
                    : effects[0].Coordinate >= each.First && effects[0].Coordinate < each.First + each.Means.Length ? 1
                    : 0
                ),
                IsLog = first.IsLog,
                IsEstimated = Array.Exists(gradient, entry => covariance.IsFree(entry.Variable)),
                Note =
                    first.Smoothness == Smoothness.Jump && !idle ? MovesJump
                    : removed?[variables[effects[0].Coordinate]] == true ? Removed
                    : !atBound ? NotIdentified
                    : value == 0 ? AtZero
                    : AtBound,
            };
        }
    }

    public Covariance Covariance { get; init; }

    /// <summary>The target's fitted intensity, with the errors of its parts.</summary>
    public TypeIntensity Mark(TypeIntensity intensity) =>
        TypeIntensity.Of(
            intensity.Type,
            [.. intensity.Parts.Select((part, index) => part.WithErrors(Marks(part.ParameterNames, _rows[index])))]
        );

    /// <summary>The errors of another intensity, each of whose parameters is one of these or its negative.</summary>
    /// <param name="parts">For each of its parts, which of these it comes from, and where each parameter does.</param>
    public ParameterErrors Rearranged(IEnumerable<(int Part, (int From, double Sign)[] Parameters)> parts)
    {
        ParameterErrors copy = this with { };
        copy._rows = [.. parts.Select(each => Array.ConvertAll(each.Parameters, own => _rows[each.Part][own.From]?.Times(own.Sign)))];
        return copy;
    }

    /// <summary>The gradient in the covariance's variables of a parameter that has a standard error.</summary>
    public double[] Gradient(int part, int parameter) => Gradient(_rows[part][parameter]!);

    /// <summary>
    /// The standard error of a kernel's norm up to a lag, as a share of that norm, at the centres of the fit. NaN if there is none.
    /// </summary>
    public double OfNorm(TypeIntensity intensity, KernelKey kernel, double lag)
    {
        (double norm, double[] gradient) = (0, new double[Covariance.Size]);
        foreach ((int slot, KernelTerm term) in intensity.Kernels.Index())
        {
            if (term.IsActive && (term.Source, term.State) == (kernel.Source, kernel.State))
            {
                double[] ofShape = new double[term.Shape.Values.Count + 1];
                double share = term.Shape.IntegralGradient(lag - term.Delay, ofShape);
                ofShape[^1] *= -1;
                norm += term.Weight * share;
                foreach ((Row? row, double derivative) in _rows[1 + slot].Zip(ofShape.Select(each => term.Weight * each).Prepend(share)))
                {
                    Add(row, derivative, gradient);
                }
            }
        }

        return Covariance.StandardError(gradient) / norm;
    }

    private static void Add(Entry[] entries, double times, double[] gradient) =>
        Array.ForEach(Array.FindAll(entries, each => each.Variable >= 0), each => gradient[each.Variable] += times * each.Derivative);

    /// <summary>A parameter of the normalised model does not change as the factor grows and the rates and weights shrink.</summary>
    private void Add(Row? row, double times, double[] gradient)
    {
        if (row is not null)
        {
            Add(row.Entries, times, gradient);
            foreach ((Entry[] meanFactor, int degree) in _meanFactors.Zip(row.Degrees))
            {
                Add(meanFactor, -times * degree * row.Value, gradient);
            }
        }
    }

    private double[] Gradient(Row row)
    {
        double[] gradient = new double[Covariance.Size];
        Add(row, 1, gradient);
        Array.ForEach(row.LogScales, logScale => Add(logScale, row.Value, gradient));
        return gradient;
    }

    private IEnumerable<(string, double?, string?)> Marks(IReadOnlyList<string> names, Row?[] rows)
    {
        foreach ((string name, Row? row) in names.Zip(rows))
        {
            if (row is not null)
            {
                double error = row.IsEstimated ? Covariance.StandardError(Gradient(row)) : double.NaN;
                yield return double.IsFinite(error) && !(row.IsLog && error > Covariance.WidestLogError * row.Value)
                    ? (name, error, null)
                    : (name, null, row.Note);
            }
        }
    }

    [StructLayout(LayoutKind.Auto)]
    private readonly record struct Entry(int Variable, double Derivative);

    /// <summary>One parameter of the model file, with its gradient while the scales that multiply it are held.</summary>
    private sealed record Row(double Value, Entry[] Entries)
    {
        /// <summary>The gradient of the logarithm of each such scale.</summary>
        public required Entry[][] LogScales { get; init; }

        /// <summary>The power of each mean factor that normalising divides it by: 1 in that factor, −1 for a rate or weight.</summary>
        public required int[] Degrees { get; init; }

        public required bool IsLog { get; init; }

        public required bool IsEstimated { get; init; }

        /// <summary>Why it has no standard error, if it turns out to have none.</summary>
        public required string Note { get; init; }

        public Row Times(double sign) =>
            this with
            {
                Value = sign * Value,
                Entries = Array.ConvertAll(Entries, entry => entry with { Derivative = sign * entry.Derivative }),
            };
    }
}
