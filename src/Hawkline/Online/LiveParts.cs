using System.Runtime.CompilerServices;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Impacts;

namespace Hawkline.Online;

/// <summary>
/// A model's baselines, factors and impacts as functions of the live columns, which allocate nothing.
/// Each column of numbers that the factors share is read once for each update.
/// </summary>
internal sealed class LiveParts
{
    private readonly EventSeries _live;
    private readonly Column[] _columns;
    private readonly double[] _numbers;

    /// <summary>For each type. Null for a baseline that no column changes, and for a factor or an impact of 1.</summary>
    private readonly Func<double>?[] _baselines,
        _factors;

    private readonly Func<double>?[]?[] _impacts;
    private readonly double[] _constants;

    /// <summary>For each type with an exponential factor, its coefficients. That factor has no function.</summary>
    private readonly (int At, double Coefficient)[]?[] _expTerms;
    private readonly LiveLabel? _state;

    /// <summary>For each exponential factor, its exponent where every column is zero.</summary>
    private readonly double[] _intercepts;

    /// <param name="model">The model.</param>
    /// <param name="live">One row, whose columns give the values in force, the model's learnt ones among them.</param>
    public LiveParts(HawkesModel model, EventSeries live)
    {
        string[] shared = [.. model.Intensities.SelectMany(each => each.Factor?.NumberColumns ?? []).Distinct()];
        (_live, _columns, _numbers) = (live, Array.ConvertAll(shared, live.GetColumn), new double[shared.Length]);
        _constants = [.. model.Intensities.Select(each => (each.Baseline as ConstantBaseline)?.Rate ?? 0)];
        _baselines =
        [
            .. model.Intensities.Select(each => each.Baseline is StateBaseline rates ? ByLabel(rates.Column, rates.Rates) : null),
        ];
        _factors = [.. model.Intensities.Select(each => each.Factor is null or ExpFactor ? null : Of(each.Factor, shared))];
        _expTerms = [.. model.Intensities.Select(each => each.Factor is ExpFactor exp ? TermsOf(exp.Coefficients, shared) : null)];
        _intercepts = [.. model.Intensities.Select(each => (each.Factor as ExpFactor)?.Intercept ?? 0)];
        _impacts =
        [
            .. model
                .Types.Select(source => model.Intensities.Select(each => each.ImpactOf(source) is { } impact ? Of(impact) : null).ToArray())
                .Select(impacts => impacts.Any(impact => impact is not null) ? impacts : null),
        ];
        _state = model.States is { } states ? new LiveLabel(live, states.Column, states.Names) : null;
    }

    public int State => _state?.Place() ?? 0;

    /// <summary>
    /// Writes each type's baseline, which is 0 if it moves with the clock, and its factor, which is 0 in a halt.
    /// An exponential factor is left at 1 for <see cref="AddExpFactors"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ReadBook((double Baseline, double Factor)[] book, bool halted)
    {
        for (int at = 0; at < _columns.Length; at++)
        {
            _numbers[at] = _columns[at] is LiveCell { Number: not double.NaN } cell ? cell.Number : _columns[at].NumberAt(0);
        }

        for (int type = 0; type < book.Length; type++)
        {
            book[type] = (_baselines[type]?.Invoke() ?? _constants[type], halted ? 0 : _factors[type]?.Invoke() ?? 1);
        }
    }

    /// <summary>
    /// Computes the exponential factors of the book that was last read. This cannot fail, so it may run after the state has changed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddExpFactors((double Baseline, double Factor)[] book)
    {
        for (int type = 0; type < book.Length; type++)
        {
            if (_expTerms[type] is { } terms)
            {
                book[type].Factor = Math.Exp(double.MinNative(ExpFactor.LargestExponent, _intercepts[type] + Combine(terms)));
            }
        }
    }

    /// <summary>Writes an event's impact on each target, and returns false if all would be 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool ReadImpacts(int source, double[] impacts)
    {
        Func<double>?[]? readers = _impacts[source];
        for (int target = 0; readers is not null && target < readers.Length; target++)
        {
            impacts[target] = readers[target]?.Invoke() ?? 1;
        }

        return readers is not null;
    }

    private static (int, double)[] TermsOf(IReadOnlyDictionary<string, double> coefficients, string[] shared) =>
        [.. coefficients.Select(each => (Array.IndexOf(shared, each.Key), each.Value))];

    private static Func<double> Product(Func<double>[] members) => members.Aggregate((left, right) => () => left() * right());

    private Func<double> ByLabel(string column, IReadOnlyDictionary<string, double> values, bool holds = true)
    {
        (LiveLabel label, double[] list) = (new(_live, column, values.Keys, holds), [.. values.Values]);
        return () => list[label.Place()];
    }

    /// <summary>The general route for any kind of part. It is a little slower than the cases for the built-in kinds.</summary>
    private Func<double> OfRow(IEnumerable<string> names, Func<Func<string, string>, Func<string, double>, double> part)
    {
        Dictionary<string, Column> columns = names.ToDictionary(name => name, _live.GetColumn);
        (Func<string, string> labels, Func<string, double> numbers) = (name => columns[name].TextAt(0), name => columns[name].NumberAt(0));
        return () => part(labels, numbers);
    }

    private Func<double> Of(Factor factor, string[] shared)
    {
        switch (factor)
        {
            case ProductFactor:
                return Product([.. factor.Members.Select(member => Of(member, shared))]);
            case ExpFactor exp when (TermsOf(exp.Coefficients, shared), exp.Intercept) is var (slopes, intercept):
                return () => Math.Exp(double.MinNative(ExpFactor.LargestExponent, intercept + Combine(slopes)));
            case LinearFactor linear when TermsOf(linear.Coefficients, shared) is var terms:
                return () => Math.Max(LinearFactor.Floor, linear.Constant + Combine(terms));
            case TableFactor table:
                return ByLabel(table.Column, table.Values);
            case BinsFactor binned:
                (int At, Bins Bins)[] columns = [.. binned.ByColumn.Select(each => (Array.IndexOf(shared, each.Key), each.Value))];
                return () =>
                {
                    double sum = binned.Constant;
                    foreach ((int at, Bins bins) in columns)
                    {
                        sum += bins.At(_numbers[at]);
                    }

                    return sum;
                };
            default:
                return OfRow(factor.Columns, factor.At);
        }
    }

    private Func<double> Of(Impact impact)
    {
        switch (impact)
        {
            case ProductImpact:
                return Product([.. impact.Members.Select(Of)]);
            case CategoricalImpact categorical:
                return ByLabel(categorical.Column, categorical.Values, holds: false);
            case PerceptronImpact perceptron:
                (Column[] columns, double[] terms) = ([.. impact.Columns.Select(_live.GetColumn)], [.. perceptron.Coefficients.Values]);
                (double unit, double origin) = (PerceptronImpact.Logistic(perceptron.Bias), perceptron.Argument(_ => 0));
                return () => PerceptronImpact.Logistic(origin + RowValues.Combine(columns, terms, 0)) / unit;
            default:
                return OfRow(impact.Columns, impact.At);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Combine((int At, double Coefficient)[] terms)
    {
        double sum = 0;
        foreach ((int at, double coefficient) in terms)
        {
            sum += coefficient * _numbers[at];
        }

        return sum;
    }
}
