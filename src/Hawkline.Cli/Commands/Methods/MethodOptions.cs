using System.CommandLine;
using System.Runtime.CompilerServices;
using Hawkline.Text;

namespace Hawkline.Cli.Commands.Methods;

/// <summary>The options that belong to some methods only. Two methods may share a name, and each reads it in its own way.</summary>
internal static class MethodOptions
{
    private static readonly ConditionalWeakTable<Option, List<FitMethod>> Owners = [];

    public static string Names => Words.List(FitMethod.All.Select(method => method.Name).Order(StringComparer.Ordinal));

    public static void AddAll(HawklineCommand command)
    {
        foreach (FitMethod method in FitMethod.All)
        {
            int before = command.Options.Count;
            method.AddOptions(command);
            foreach (Option added in command.Options.Skip(before).ToList())
            {
                Option first = command.Options.First(option => option.Name == added.Name);
                if (first != added)
                {
                    command.Options.Remove(added);
                    first.Description += first.Description == added.Description ? "" : " " + added.Description;
                }

                Owners.GetOrCreateValue(first).Add(method);
            }
        }
    }

    /// <summary>The method that <c>--method</c> names, once no other method's option is found with it.</summary>
    public static FitMethod Chosen(HawklineCommand command)
    {
        FitMethod method = FitMethod.All.FirstOrDefault(each => each.Name == (command.Text("--method") ?? "mle"))
            ?? throw command.Wrong("--method", $"one of: {Names}");
        foreach (Option option in command.Options)
        {
            if (Owners.TryGetValue(option, out List<FitMethod>? owners) && !owners.Contains(method) && IsGiven(command, option))
            {
                throw new InputException(
                    $"{option.Name} has no meaning for --method {method.Name}. "
                        + $"Leave it out, or give --method {string.Join(" or ", owners.Select(owner => owner.Name))}."
                );
            }
        }

        return method;
    }

    private static bool IsGiven(HawklineCommand command, Option option) =>
        option switch
        {
            Option<bool> => command.Flag(option.Name),
            Option<string[]> => command.Texts(option.Name).Length > 0,
            _ => command.Text(option.Name) is not null,
        };
}
