using System.Collections.ObjectModel;

namespace Hawkline.Models;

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
        (OrderedDictionary<string, double?> sizes, OrderedDictionary<string, string> notes) = ([], []);
        foreach ((string parameter, double? error, string? note) in errors)
        {
            sizes[parameter] = error is { } size && double.IsFinite(size) ? size : null;
            if (note is not null)
            {
                notes[parameter] = note;
            }
        }

        T copy = part.WithValues([.. part.ParameterValues]);
        copy.StandardErrors = new ReadOnlyDictionary<string, double?>(sizes);
        copy.StandardErrorNotes = new ReadOnlyDictionary<string, string>(notes);
        return copy;
    }
}
