using Hawkline.Models.Specs;

namespace Hawkline.Data;

/// <summary>The specs that are fitted where none is named.</summary>
public static class DefaultSpecs
{
    /// <summary>For order books: three exponential terms, and a factor of the imbalance and the spread.</summary>
    public static string Book => "msd-I-S1-3";

    /// <summary>For any other data: the ordinary process, with one exponential term.</summary>
    public static string Table => "std-1";

    /// <summary>For the alternating method, which needs a linear factor.</summary>
    public static string Alternating => "book-1";

    /// <summary><see cref="Book"/> if every input has quotes, and otherwise <see cref="Table"/>.</summary>
    public static ModelSpec For(EventData data)
    {
        ArgumentNullException.ThrowIfNull(data);
        return ModelSpec.Parse(data.HasBook ? Book : Table);
    }
}
