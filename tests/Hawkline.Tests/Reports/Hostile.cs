using Hawkline.Data;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Reports;

/// <summary>A model and a simulated table whose labels a browser or a spreadsheet would like to run.</summary>
internal static class Hostile
{
    public const string Type = "<script>",
        Formula = "=1+1",
        Spec = "kernel=exp kernel-state=state";

    public static (string Model, string Data) Write(Scratch scratch)
    {
        string[] types = [Type, Formula],
            states = ["\"><b>", "@a&b"];
        var model = new HawkesModel(
            types.Select(target => new TypeIntensity(
                target,
                new ConstantBaseline(2),
                types.SelectMany(source => states.Select((state, at) => new KernelTerm(source, 0.15 * (1 + at), new ExpKernel(30), state)))
            )),
            new StateProcess(
                "state",
                states,
                types.Select(type =>
                    KeyValuePair.Create(
                        type,
                        (double[][])
                            [
                                [0.7, 0.3],
                                [0.4, 0.6],
                            ]
                    )
                )
            )
        );
        model.Save(scratch["model.json"]);
        EventTable.Write(scratch["events.csv"], [Make.Path(model, 300)], Check.Token);
        return (scratch["model.json"], scratch["events.csv"]);
    }
}
