namespace Hawkline;

public sealed partial class OptionName
{
    internal static OptionName RealismFrom => Of("from", "RealismOptions.From");

    internal static OptionName RealismTo => Of("to", "RealismOptions.To");
}
