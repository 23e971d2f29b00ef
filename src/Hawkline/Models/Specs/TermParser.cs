using System.Globalization;
using Hawkline.Models.Kernels;
using Hawkline.Text;

namespace Hawkline.Models.Specs;

/// <summary>Reads the value of a spec's word <c>kernel</c>.</summary>
internal static class TermParser
{
    private const int MostTerms = 100;

    private const string OnlySums = "a kernel's terms can only be added. Join them with '+', and put a number first, as in 2*exp+gauss.";

    public static List<TermSpec> Read(SpecText kernel)
    {
        List<TermSpec> terms = [];
        foreach (SpecText piece in kernel.Text == "none" ? [] : kernel.Split('+'))
        {
            (int count, SpecText term) =
                piece.Around('*') is var (left, right) && KernelKind.Named(left.Text) is null ? (ReadCount(left), right) : (1, piece);
            (string kind, List<SpecText> arguments) = term.Single(OnlySums).Call();
            if (term.Text.StartsWith('('))
            {
                throw term.Fault("brackets cannot group terms. Give each its own number, as in 2*exp+2*gauss.");
            }

            TermSpec[] read = kind == "grid" ? ReadGrid(term, arguments) : [ReadTerm(term, ReadKind(term, kind), arguments)];
            terms.AddRange(Enumerable.Repeat(read, count).SelectMany(each => each));
            if (terms.Count > MostTerms)
            {
                throw piece.Fault($"the kernel has too many terms. Use at most {Words.Count(MostTerms)}.");
            }

            if (terms.Where((one, index) => one.IsFixedShape && terms.Take(index).Any(other => IsSameShape(one, other))).Any())
            {
                throw piece.Fault(
                    $"two terms have the same fixed {(read[0].Decay is null ? "shape" : "decay")}, so their weights cannot be told apart. "
                        + "Give each its own."
                );
            }
        }

        return terms;
    }

    private static bool IsSameShape(TermSpec one, TermSpec other) =>
        one.Kind == other.Kind && one.Delay == other.Delay && one.Held.SequenceEqual(other.Held);

    private static int ReadCount(SpecText count) =>
        int.TryParse(count.Text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) && value is >= 1 and <= MostTerms
            ? value
            : throw count.Fault(
                $"the number of terms is {Words.Quote(count.Text)}. Give a whole number from 1 to {Words.Count(MostTerms)}."
            );

    private static KernelKind ReadKind(SpecText piece, string name) =>
        KernelKind.Named(name)
        ?? throw piece.Fault(
            $"the kernel kind {Words.Quote(name)} is not known. "
                + $"Use one of {Words.List(KernelKind.Known.All.Select(kind => kind.Name))}, as in kernel=3*exp, or kernel=none."
        );

    private static TermSpec ReadTerm(SpecText piece, KernelKind kind, List<SpecText> arguments)
    {
        (double?[] held, double? weight, double? delay) = (new double?[kind.Parameters.Count], null, 0);
        (List<string> names, HashSet<string> named, DecaySharing sharing) = ([.. kind.Parameters.Select(each => each.Name)], [], default);
        foreach (SpecText argument in arguments)
        {
            (SpecText name, SpecText value) = argument.Around('=')
                ?? throw argument.Fault($"{Words.Quote(argument.Text)} has no name. Write it as in {kind.Name}({names[0]}=10).");
            switch (name.Text)
            {
                case var _ when !named.Add(name.Text):
                    throw name.Fault($"{name.Text} is given twice. Keep one.");
                case "weight":
                    weight = value.Number("weight", Require.Finite);
                    break;
                case "delay":
                    delay = value.Text == "fit" ? null : ReadValue(value, new KernelParameter("delay", ParameterRole.Lag));
                    break;
                case "decay" when kind == ExpKernel.Definition && value.Text is "shared" or "per-target":
                    sharing = value.Text == "shared" ? DecaySharing.All : DecaySharing.PerTarget;
                    break;
                case var _ when names.IndexOf(name.Text) is >= 0 and int index:
                    held[index] = ReadValue(value, kind.Parameters[index]);
                    break;
                default:
                    throw name.Fault($"{kind.Name} has no parameter {Words.Quote(name.Text)}. Use {Words.List(names)}, weight or delay.");
            }
        }

        if (Array.TrueForAll(held, value => value is not null))
        {
            piece.Build(() => kind.Create(Array.ConvertAll(held, value => value!.Value)));
        }

        return new TermSpec(kind, held)
        {
            Weight = weight,
            Delay = delay,
            Sharing = sharing,
        };
    }

    private static double ReadValue(SpecText value, KernelParameter parameter) =>
        Words.TryNumber(value.Text, out _) ? value.Number(parameter.Name, parameter.Check)
        : parameter.IsTime && TimeText.TryParse(value.Text, out decimal seconds)
            ? value.Build(() => parameter.Check(parameter.Name, TimeText.ToDouble(seconds)))
        : throw value.Fault(
            $"{parameter.Name} is {Words.Quote(value.Text)}. Give "
                + (
                    parameter.IsTime ? "a duration such as 20us or 5ms"
                    : parameter.Role == ParameterRole.Rate ? "a rate per second (200 for a time scale of 5ms)"
                    : "a number"
                )
                + parameter.Name switch
                {
                    "decay" => ", or shared, or per-target.",
                    "delay" => ", or fit.",
                    _ => ", or leave it out to have it fitted.",
                }
        );

    private static TermSpec[] ReadGrid(SpecText piece, List<SpecText> arguments)
    {
        if (arguments is not ([_, _, _, _] or [_, _, _, _, { Text: "log" }]))
        {
            throw piece.Fault("this grid is not complete. Write it as in grid(exp,6,100us,10s,log).");
        }

        (KernelKind kind, int count, bool log) = (ReadKind(arguments[0], arguments[0].Text), ReadCount(arguments[1]), arguments.Count == 5);
        bool fromZero = !log && kind.Parameters.Any(parameter => parameter.Role == ParameterRole.Lag);
        (double low, double high) = (TimeText.ToDouble(arguments[2].Duration(fromZero)), TimeText.ToDouble(arguments[3].Duration()));
        if (low > high || (low == high && (count > 1 || kind != ExpKernel.Definition)))
        {
            throw arguments[3].Fault("the grid's last time scale is not above its first. Give the shorter one first.");
        }

        double Point(double index)
        {
            double share = index / (kind.Tiles ? count : Math.Max(1, count - 1));
            return log ? low * Math.Pow(high / low, share) : low + ((high - low) * share);
        }

        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(at =>
                    kind.Tiles ? kind.Place(Point(at), Point(at + 0.5), Point(at + 1)) : kind.Place(Point(at - 1), Point(at), Point(at + 1))
                )
                .Select(values => piece.Build(() => kind.Create(values)))
                .Select((shape, at) => new TermSpec(kind, [.. shape.Values.Cast<double?>()]) { PlaceOnGrid = at }),
        ];
    }
}
