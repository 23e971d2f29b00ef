using System.Text.Json;
using Hawkline.Models.Kernels;
using Hawkline.Models.Specs;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>The presets and the words of a spec, as JSON and as text.</summary>
internal static class PresetOutput
{
    public static void Write(Utf8JsonWriter json) => json.WriteObjects("presets", Preset.All, preset =>
        {
            json.WriteString("name", preset.Name);
            json.WriteString("spec", preset.Expansion);
            json.WriteString("meaning", preset.Meaning);
        });

    public static Page Text()
    {
        var page = new Page([]);
        page.Table(
            "Presets, with N exponential terms in each kernel. With 0, as in book-0, there is no kernel",
            ["preset", "meaning", "expands to"],
            Preset.All.Select(preset => new[] { preset.Name, preset.Meaning, preset.Expansion })
        );
        page.Table(
            "Words, alone or after a preset",
            ["word", "values"],
            [
                ["kernel", "none, or terms joined by +: 3*exp, exp(decay=10), rayleigh(delay=fit), grid(gauss,21,25us,25s,log)"],
                ["kernel-state", "a column of labels, or a product a*b"],
                ["baseline", "constant, linear, state(COLUMN), steps(WIDTH), steps(edges=TIME,...), periodic(PERIOD,WIDTH), cosine"],
                ["factor", "none, exp(COLUMNS), table(COLUMN), bins(COLUMNS), linear(COLUMNS), positive(COLUMNS)"],
                ["", "bins(COLUMNS,quantiles=SHARE,...), history(COLUMNS), neural(COLUMNS), or several joined by *"],
                ["marks", "none, categorical(COLUMN), perceptron(COLUMNS), or several joined by *"],
                ["cross", "all, none"],
                ["link", "identity, relu, softplus, softplus(SCALE)"],
                ["symmetry", "none, mirror"],
                ["penalty", "none, lasso, adaptive-lasso, ridge, smooth, each perhaps with its strength in brackets"],
            ]
        );
        page.Line("A column may be log(a), log1p(a), abs(a), sqrt(a), sign(a) or a*b. The specs auto and market stand alone.");
        page.Table(
            "Kinds of kernel. Each also has a weight and a delay",
            ["kind", "parameters"],
            KernelKind.Known.All.Select(kind => new[] { kind.Name, Words.List(kind.Parameters.Select(parameter => parameter.Name)) })
        );
        return page;
    }
}
