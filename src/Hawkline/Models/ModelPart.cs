using System.Collections.ObjectModel;
using Hawkline.Events.Columns;

namespace Hawkline.Models;

/// <summary>A baseline, kernel term, impact or factor: something with named parameters, which a fit gives standard errors.</summary>
public abstract class ModelPart
{
    private protected ModelPart() { }

    /// <summary>The value of each parameter, by the names of <see cref="StandardErrors"/>.</summary>
    public IReadOnlyDictionary<string, double> Parameters =>
        new ReadOnlyDictionary<string, double>(
            new OrderedDictionary<string, double>(ParameterNames.Zip(ParameterValues, KeyValuePair.Create))
        );

    /// <summary>
    /// By parameter, as in the model file's <c>se</c>. A parameter that was held fixed is left out. One that has no standard error,
    /// such as a weight at zero, is null, and <see cref="StandardErrorNotes"/> says why.
    /// </summary>
    public IReadOnlyDictionary<string, double?> StandardErrors { get; internal set; } = ReadOnlyDictionary<string, double?>.Empty;

    /// <summary>By parameter, why it has no standard error.</summary>
    public IReadOnlyDictionary<string, string> StandardErrorNotes { get; internal set; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>A name for each of <see cref="ParameterValues"/>, none repeated.</summary>
    internal abstract IReadOnlyList<string> ParameterNames { get; }

    internal abstract IReadOnlyList<double> ParameterValues { get; }

    /// <summary>The columns that it reads.</summary>
    internal virtual IEnumerable<string> Columns => [];

    /// <summary>The members of a product, or else itself alone.</summary>
    internal virtual IReadOnlyList<ModelPart> Members => [this];

    /// <summary>Whether it has a value for each label of its one column.</summary>
    internal virtual bool ReadsLabels => false;

    /// <summary>The columns that it reads as numbers.</summary>
    internal virtual IEnumerable<string> NumberColumns => ReadsLabels ? [] : Columns;

    /// <summary>The first version of the model file that can hold it. Version 1 has no functions, and multiplies only labels.</summary>
    internal virtual int FileVersion =>
        Columns.Any(ColumnExpression.HasFunction) || NumberColumns.Any(column => ColumnExpression.Parts(column).Length > 1) ? 2 : 1;

    /// <summary>The same part with other values, and no standard errors.</summary>
    /// <exception cref="InputException">A value is out of its range.</exception>
    internal abstract ModelPart Rebuilt(double[] values);

    /// <summary>Whether it reads a column as a number, or a function or a product of it.</summary>
    internal bool DependsOn(string input) => NumberColumns.Any(column => ColumnExpression.DependsOn(column, input));

    /// <summary>Only for a part that is being built. Give null and a note for a parameter that has no standard error.</summary>
    internal void SetErrors(IEnumerable<(string Parameter, double? Error, string? Note)> errors)
    {
        (OrderedDictionary<string, double?> sizes, OrderedDictionary<string, string> notes) = ([], []);
        foreach ((string parameter, double? error, string? note) in errors)
        {
            sizes[parameter] = error is { } size && double.IsFinite(size) ? size : null;
            if (note is not null)
            {
                notes[parameter] = note;
            }
        }

        StandardErrors = new ReadOnlyDictionary<string, double?>(sizes);
        StandardErrorNotes = new ReadOnlyDictionary<string, string>(notes);
    }

    /// <summary>Names for one parameter of the part's own, and then its columns, which may have any name.</summary>
    private protected static string[] Beside(string own, IEnumerable<string> columns) =>
        [own, .. columns.Select(column => column.TrimEnd('\'') == own ? column + "'" : column)];
}

/// <summary>Copies of a part that keep its type.</summary>
internal static class ModelParts
{
    /// <inheritdoc cref="ModelPart.Rebuilt"/>
    public static T WithValues<T>(this T part, ReadOnlySpan<double> values)
        where T : ModelPart => (T)part.Rebuilt(values.ToArray());

    /// <summary>A copy with these standard errors. Give null and a note for a parameter that has none.</summary>
    public static T WithErrors<T>(this T part, IEnumerable<(string Parameter, double? Error, string? Note)> errors)
        where T : ModelPart
    {
        T copy = part.WithValues([.. part.ParameterValues]);
        copy.SetErrors(errors);
        return copy;
    }
}
