using Hawkline.Cli.Shell;
using Hawkline.Data.Options;
using Hawkline.Reports;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline models</c>.</summary>
internal sealed class ModelsCommand() : HawklineCommand("models", "Lists the presets, and what each expands to.", "")
{
    protected override OptionSpec[] OwnOptions => [];

    public override void Run(Invocation call) => call.Show(Summary.OfPresets());
}
