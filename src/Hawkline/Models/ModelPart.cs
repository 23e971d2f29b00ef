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

    /// <summary>Names for one parameter of the part's own, and then its columns, which may have any name.</summary>
    private protected static string[] Beside(string own, IEnumerable<string> columns) =>
        [own, .. columns.Select(column => column.TrimEnd('\'') == own ? column + "'" : column)];
}
