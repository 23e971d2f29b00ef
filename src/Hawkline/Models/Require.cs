using System.Collections.ObjectModel;
using System.Runtime.CompilerServices;
using Hawkline.Text;

namespace Hawkline.Models;

/// <summary>The checks that keep a model valid once built, whether it comes from a file, a spec or a program.</summary>
internal static class Require
{
    /// <summary>Products of two parameters must still be finite.</summary>
    private const double Largest = 1e100;

    private static readonly string[] Reserved = ["source", "state", "kind", "weight", "delay", "se", "seNotes", "comment", "grid", "none"];

    public static double Finite(string name, double value) =>
        Math.Abs(value) <= Largest ? value : throw Outside(name, value, "between -1e100 and 1e100");

    public static double Positive(string name, double value) =>
        Finite(name, value) >= 1 / Largest ? value : throw Outside(name, value, value > 0 ? "of 1e-100 or more" : "above 0");

    public static double NotNegative(string name, double value) =>
        Finite(name, value) >= 0 ? value : throw Outside(name, value, "of 0 or more");

    /// <summary>A copy that keeps its order, with each value checked.</summary>
    public static IReadOnlyDictionary<string, double> Each(
        string name,
        IEnumerable<KeyValuePair<string, double>> values,
        Func<string, double, double> check
    )
    {
        ArgumentNullException.ThrowIfNull(values);
        var copy = new OrderedDictionary<string, double>();
        foreach ((string key, double value) in values)
        {
            if (!copy.TryAdd(key, check($"{name} {Words.Quote(key)}", value)))
            {
                throw new InputException($"the {name} {Words.Quote(key)} is given twice. Keep one.");
            }
        }

        return copy.Count > 0
            ? new ReadOnlyDictionary<string, double>(copy)
            : throw new InputException($"there is no {name}. Give at least one.");
    }

    /// <summary>A copy of a caller's list, in which nothing is null.</summary>
    public static T[] Items<T>(IEnumerable<T> items, [CallerArgumentExpression(nameof(items))] string name = "")
    {
        ArgumentNullException.ThrowIfNull(items, name);
        T[] copy = [.. items];
        return Array.TrueForAll(copy, item => item is not null) ? copy : throw new ArgumentException("An item is null.", name);
    }

    /// <summary>A copy of a list of at least one name, none empty or repeated.</summary>
    public static IReadOnlyList<string> Names(string noun, IEnumerable<string> names)
    {
        string[] copy = [.. names];
        var seen = new HashSet<string>();
        foreach (string name in copy)
        {
            if (string.IsNullOrEmpty(name) || !seen.Add(name))
            {
                throw new InputException($"the {noun} {Words.Quote(name)} is empty or repeated. Give each {noun} a name of its own.");
            }
        }

        return copy.Length is > 0 and <= Limits.Types
            ? copy.AsReadOnly()
            : throw new InputException($"there are {Words.Count(copy.Length, noun)}. Give from 1 to {Words.Count(Limits.Types)}.");
    }

    /// <summary>Checks the names of a kind and its parameters, which stand in specs and as keys of the model file.</summary>
    public static void Identifiers(IEnumerable<string> words, string argument)
    {
        foreach (string word in words)
        {
            if (word is not [>= 'A', ..] || Reserved.Contains(word) || !word.All(each => char.IsAsciiLetterOrDigit(each) || each == '-'))
            {
                throw new ArgumentException($"{Words.Quote(word)} cannot name a kind or a parameter. Use another word.", argument);
            }
        }
    }

    public static string OneOf(string noun, string name, IReadOnlyList<string> names) =>
        names.Contains(name)
            ? name
            : throw new InputException($"the {noun} {Words.Quote(name)} is not known. Use one of: {Words.List(names)}.");

    private static InputException Outside(string name, double value, string range) =>
        new($"{name} is {Words.Exact(value)}. Give a number {range}.");
}
