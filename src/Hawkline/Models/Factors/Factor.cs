using System.Text.Json;
using Hawkline.Events;

namespace Hawkline.Models.Factors;

/// <summary>A function of the book just before each moment, which multiplies the whole intensity.</summary>
public abstract class Factor : ModelPart
{
    private protected Factor() { }

    /// <summary>The kind's name in specs and model files.</summary>
    public abstract string Kind { get; }

    internal override IReadOnlyList<Factor> Members => [this];

    /// <summary>The value for one book, given as each column's label or number.</summary>
    internal abstract double At(Func<string, string> labels, Func<string, double> numbers);

    /// <summary>The same without the members that read labels, to show what the numbers do.</summary>
    internal double AtNumbers(Func<string, double> numbers) =>
        Members.Where(member => !member.ReadsLabels).Aggregate(1.0, (product, member) => product * member.At(_ => "", numbers));

    internal abstract RowValues Along(EventSeries series);

    internal abstract void WriteParameters(Utf8JsonWriter json);
}
