using System.Text.Json;
using Hawkline.Models.Parameters;
using Hawkline.Text;

namespace Hawkline.Models;

/// <summary>
/// A user's function of some inputs, with a value for each of its parameters. Its gradient in those comes from central differences.
/// </summary>
internal sealed class Formula
{
    private const double RelativeStep = 1e-5;

    private readonly PartParameter[] _declared;
    private readonly Func<ReadOnlySpan<double>, ReadOnlySpan<double>, double> _function;

    /// <param name="kind">The name of the kind that it defines.</param>
    /// <param name="parameters">As the user declared them.</param>
    /// <param name="function">Takes the parameters, and then the inputs.</param>
    /// <param name="columns">The columns of one part of that kind, once they are known.</param>
    public Formula(
        string kind,
        IEnumerable<PartParameter> parameters,
        Func<ReadOnlySpan<double>, ReadOnlySpan<double>, double> function,
        IEnumerable<string>? columns = null
    )
    {
        ArgumentNullException.ThrowIfNull(function);
        (Kind, _declared, _function) = (kind, Require.Items(parameters), function);
        Require.Identifiers(_declared.Select(parameter => parameter.Name), nameof(parameters));
        Columns = columns is null ? [] : [.. Require.Names("column", columns)];
        Parameters =
        [
            .. _declared.SelectMany(each =>
                each.PerColumn ? Columns.Select(column => each with { Name = $"{each.Name}[{column}]" }) : [each]
            ),
        ];
        (Names, Values) = (Array.ConvertAll(Parameters, each => each.Name), Array.ConvertAll(Parameters, each => each.Start));
        if (_declared.DistinctBy(each => each.Name, StringComparer.OrdinalIgnoreCase).Count() < _declared.Length)
        {
            throw new ArgumentException("Two parameters have one name.", nameof(parameters));
        }

        if (
            Array.Find(_declared, each => !(each.Low <= each.Start && each.Start <= each.High && double.IsFinite(each.Start))) is
            { } outside
        )
        {
            throw new ArgumentException($"The start of {outside.Name} is not a number within its bounds.", nameof(parameters));
        }
    }

    public string Kind { get; }

    public string[] Columns { get; }

    /// <summary>With one for each column, of those that were declared so.</summary>
    public PartParameter[] Parameters { get; }

    public string[] Names { get; }

    /// <summary>The parameters' starts, unless others were given.</summary>
    public double[] Values { get; private set; }

    /// <summary>The same function, for a part that reads these columns.</summary>
    public Formula On(IEnumerable<string> columns) => new(Kind, _declared, _function, columns);

    /// <summary>A coordinate for each parameter. The first moves the part's parameter of this index.</summary>
    public Coordinate[] Coordinates(int first = 0) =>
        [
            .. Parameters.Select(
                (each, index) =>
                    new Coordinate(Smoothness.Smooth, each.Low, each.High, each.Start, new Effect(first + index))
                    {
                        LongestStep = (each.High - each.Low) / 4,
                        IsReference = each.Low == each.High,
                    }
            ),
        ];

    /// <summary>The same function with a value for each parameter, within its bounds.</summary>
    public Formula With(IEnumerable<double> values)
    {
        (double[] given, var copy) = (Require.Items(values), (Formula)MemberwiseClone());
        copy.Values =
            given.Length == Parameters.Length
                ? [.. Parameters.Zip(given, Checked)]
                : throw new InputException($"{Kind} has {Words.Count(given.Length, "value")}. Give one for each of: {Words.List(Names)}.");
        return copy;
    }

    /// <summary>The same function with the columns and the values of a factor or an impact in a model file.</summary>
    public Formula Read(JsonValue part)
    {
        string[] columns = part["columns"].Texts();
        return part["columns"].Build(() => On(columns)).ReadValues(part);
    }

    public Formula ReadValues(JsonValue part)
    {
        JsonValue json = part["parameters"];
        double[] values = Array.ConvertAll(Parameters, each => json.Parameter(each.Name, (_, value) => Checked(each, value)));
        json.RefuseUnreadKeys();
        return With(values);
    }

    public void Write(Utf8JsonWriter json)
    {
        if (Columns.Length > 0)
        {
            json.WriteList("columns", Columns);
        }

        json.WriteNumbers("parameters", Names.Zip(Values, KeyValuePair.Create));
    }

    /// <exception cref="InputException">The function gives no finite number of zero or more.</exception>
    public double At(ReadOnlySpan<double> values, ReadOnlySpan<double> inputs) =>
        _function(values, inputs) is >= 0 and < double.PositiveInfinity and double result
            ? result
            : throw new InputException(
                $"The kind {Kind} gives no finite value of 0 or more at ({Words.List(inputs.ToArray().Select(Words.Short))}), with "
                    + $"{Words.List(Names.Zip(values.ToArray(), (name, value) => $"{name} = {Words.Short(value)}"))}. "
                    + "Change its formula, or narrow the bounds of its parameters."
            );

    /// <summary>The value for one row, given as each column's number.</summary>
    public double At(Func<string, double> numbers)
    {
        Span<double> inputs = stackalloc double[Columns.Length];
        for (int column = 0; column < inputs.Length; column++)
        {
            inputs[column] = numbers(Columns[column]);
        }

        return At(Values, inputs);
    }

    /// <summary>Adds scale × the gradient. At a bound, the difference is one-sided.</summary>
    public void AddGradient(ReadOnlySpan<double> values, ReadOnlySpan<double> inputs, double scale, Span<double> gradient)
    {
        Span<double> moved = stackalloc double[Parameters.Length];
        values[..moved.Length].CopyTo(moved);
        for (int index = 0; index < moved.Length; index++)
        {
            (_, _, double low, double high) = Parameters[index];
            double step = RelativeStep * Math.Max(Math.Abs(values[index]), 0.01 * Math.Min(1, high - low));
            (double below, double above) = (Math.Max(low, values[index] - step), Math.Min(high, values[index] + step));
            if (below < above)
            {
                moved[index] = above;
                double rise = At(moved, inputs);
                moved[index] = below;
                gradient[index] += scale * (rise - At(moved, inputs)) / (above - below);
                moved[index] = values[index];
            }
        }
    }

    private static double Checked(PartParameter parameter, double value) =>
        Require.Finite(parameter.Name, value) >= parameter.Low && value <= parameter.High
            ? value
            : throw new InputException(
                $"{parameter.Name} is {Words.Exact(value)}. "
                    + $"Give a number from {Words.Exact(parameter.Low)} to {Words.Exact(parameter.High)}."
            );
}
