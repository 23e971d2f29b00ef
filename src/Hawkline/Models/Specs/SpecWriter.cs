using Hawkline.Models.Factors;
using Hawkline.Models.Kernels;
using Hawkline.Text;

namespace Hawkline.Models.Specs;

/// <summary>Finds the words for a model that was written by hand.</summary>
internal static class SpecWriter
{
    /// <summary>The smallest spec with free shapes that has all the model's parts.</summary>
    public static string Of(HawkesModel model)
    {
        (string Target, KernelTerm Term)[] terms =
        [
            .. model.Intensities.SelectMany(each => each.Kernels.Select(term => (each.Type, term))),
        ];
        IEnumerable<string> kinds = terms
            .GroupBy(each => each.Term.Shape.Kind + (each.Term.Delay > 0 ? "(delay=fit)" : ""))
            .Select(kind =>
                $"{Words.Exact(kind.CountBy(each => (each.Target, each.Term.Source, each.Term.State)).Max(same => same.Value))}*{kind.Key}"
            );
        string?[] words =
        [
            $"kernel={(terms.Length == 0 ? "none" : string.Join('+', kinds))}",
            model.States is null ? null : $"kernel-state={model.States.Column}",
            model.Intensities.Select(each => each.Baseline.Spec).FirstOrDefault(spec => spec != "constant") is { } baseline
                ? $"baseline={baseline}"
                : null,
            OfParts("factor", [.. model.Intensities.Select(each => each.Factor).OfType<Factor>()], factor => factor.Kind),
            OfParts("marks", [.. model.Intensities.SelectMany(each => each.Impacts)], impact => impact.Kind),
            model.Types.Count > 1 && terms.Length > 0 && terms.All(each => each.Term.Source == each.Target) ? "cross=none" : null,
            model.Intensities.FirstOrDefault(each => !each.Link.IsIdentity) is { } linked ? $"link={linked.Link.Kind}" : null,
        ];
        return string.Join(' ', words.OfType<string>());
    }

    /// <summary>The members of the first part, each with the columns of its like in all the parts.</summary>
    private static string? OfParts<T>(string word, T[] parts, Func<T, string> kindOf)
        where T : ModelPart
    {
        string Member(T first, int at)
        {
            IEnumerable<string> columns = parts
                .Select(part => part.Members.ElementAtOrDefault(at))
                .OfType<T>()
                .Where(like => kindOf(like) == kindOf(first))
                .SelectMany(like => like.Columns);
            return $"{kindOf(first)}({string.Join(',', first.ReadsLabels ? first.Columns : columns.Distinct())})";
        }

        return parts.Length == 0 ? null : $"{word}={string.Join('*', parts[0].Members.Cast<T>().Select(Member))}";
    }
}
