using Hawkline.Models.Parameters;
using Hawkline.Text;

namespace Hawkline.Models;

/// <summary>A family of baselines, factors or impacts, as specs and model files name it.</summary>
public abstract class PartKind
{
    private protected PartKind(string name, string usage, Func<List<SpecText>, PartSpec?> parse, Func<JsonValue, ModelPart> read)
    {
        ArgumentNullException.ThrowIfNull(name);
        Require.Identifiers(name == "state" ? [] : [name], nameof(name));
        (Name, Usage, Parse, Read) = (name, usage, parse, read);
    }

    /// <summary>Its name in specs and model files.</summary>
    public string Name { get; }

    /// <summary>The forms that a spec can give it, such as <c>steps(WIDTH)</c>.</summary>
    internal string Usage { get; }

    /// <summary>Reads the arguments in a spec's bracket. Null if they are in none of the kind's forms.</summary>
    internal Func<List<SpecText>, PartSpec?> Parse { get; }

    /// <summary>Reads the part from a model file.</summary>
    internal Func<JsonValue, ModelPart> Read { get; }

    /// <summary>Whether its parameters can multiply it by any constant, so that a fit must fix its scale.</summary>
    internal bool HasScale { get; private protected init; }

    /// <summary>Reads one column of labels, or one or more of numbers.</summary>
    internal static Func<List<SpecText>, PartSpec?> ParseColumns(string name, bool labels, bool takesAll = false) =>
        columns =>
            columns switch
            {
                [] => null,
                [_, { } second, ..] when labels => throw second.Fault(
                    $"{name} takes one column. Write {name}(COLUMN), or {name}(a*b) for the pairs of two."
                ),
                _ => new PartSpec(name, [.. columns.Select(column => takesAll && column.Text == "*" ? "*" : column.Column())]),
            };

    private protected static string ColumnsUsage(string name, bool labels) => $"{name}({(labels ? "COLUMN" : "COLUMN,...")})";
}
