using Hawkline.Cli.Output;
using Hawkline.Data;
using Hawkline.Diagnostics.Measures;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Simulation;

namespace Hawkline.Cli.Commands;

/// <summary>The options of <c>score</c> for the measures of Labyad's thesis.</summary>
internal static class MeasureOptions
{
    public static void AddMeasures(this HawklineCommand command)
    {
        command.AddFlag("--measures", "Add M1 and M2, which compare simulated paths with the data, and the one-step-ahead errors.");
        command.AddOption("--bin", "D", "The width of the bins of M1 and M2; it implies --measures. Default: the time of about 20 events.");
        command.AddOption("--against", "MODEL", "Add L2RelErr and WassErr: how far the model lies from this one, such as the truth.");
        if (!command.Offers("--seed"))
        {
            command.AddSeed("The same seed gives the same M1 and M2.");
        }
    }

    /// <summary>Null if none was asked for.</summary>
    public static MeasureOutput? Measure(this HawklineCommand command, HawkesModel model, EventData data)
    {
        var machine = Machine.With(command.Threads, command.Terminal.Cancellation);
        ModelDistance? distance = command.Text("--against") is { } path
            ? ModelDistance.Between(model, HawkesModel.Load(path), data.Episodes, machine.Cancellation)
            : null;
        double? bin = (double?)command.Duration("--bin");
        if (bin is null && !command.Flag("--measures"))
        {
            return distance is null ? null : new MeasureOutput(null, null, distance, []);
        }

        EventSeries[] episodes = model.Prepare(data.Episodes);
        (MomentErrors? moments, string[] warnings) = (null, []);
        try
        {
            moments = MomentErrors.Of(model, episodes, bin, command.Seed() ?? 1, machine);
        }
        catch (ExplosionException)
        {
            warnings = ["A path simulated from the model had over 20 times the data's events, so there is no M1 or M2."];
        }

        return new MeasureOutput(moments, OneStepErrors.Of(model, episodes, machine, command.Terminal), distance, warnings);
    }
}
