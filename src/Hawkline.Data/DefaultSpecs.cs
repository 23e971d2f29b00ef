using Hawkline.Models.Specs;

namespace Hawkline.Data;

/// <summary>The specs that are fitted where none is named.</summary>
public static class DefaultSpecs
{
    /// <summary>For order books: three exponential terms, and a factor of the imbalance and the spread.</summary>
    internal static string Book => "msd-I-S1-3";

    /// <summary>For any other data: the ordinary process, with one exponential term.</summary>
    internal static string Table => "std-1";

    /// <summary>For the alternating method, which needs a linear factor.</summary>
    internal static string Alternating => "book-1";

    /// <summary><c>msd-I-S1-3</c> if every input has quotes, and otherwise <c>std-1</c>.</summary>
    public static ModelSpec For(EventData data)
    {
        ArgumentNullException.ThrowIfNull(data);
        return ModelSpec.Parse(data.HasBook ? Book : Table);
    }
}
