using System.Text.Json.Nodes;
using Hawkline.Data;
using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Estimation;

public sealed class ErrorChoiceTests
{
    /// <summary>Its clusters last far longer than the kernels below allow.</summary>
    private static readonly EventSeries Clustered = WithColumn(Make.Path(Make.Simple(0.5, 0.8, 2), 1500));

    [Theory]
    [InlineData("kernel=exp(decay=200) factor=exp(x)")]
    [InlineData("kernel=rayleigh(scale=0.01)")]
    [InlineData("kernel=exp(decay=200) factor=linear(x)")]
    public void ARejectedModelGetsTheSandwichUnlessTheObservedErrorsAreAskedFor(string spec)
    {
        FitResult Fit(StandardErrors kind) =>
            Estimator.Run(ModelSpec.Parse(spec), [Clustered], new FitOptions { Errors = kind }, Check.Execution());
        double NormError(FitResult fit) => fit.NormError(new KernelKey("a", "a", State: null), 1);

        (FitResult automatic, FitResult sandwich) = (Fit(StandardErrors.Automatic), Fit(StandardErrors.Sandwich));
        HawkesModel observed = Make.Fit(spec, Clustered);

        Assert.Equal(Errors(sandwich.Model), Errors(automatic.Model));
        Assert.Equal(NormError(sandwich), NormError(automatic));
        Assert.InRange(Errors(automatic.Model)[0].Value / Errors(observed)[0].Value, 2, 8);
        Assert.Equal(("sandwich", "sandwich", "observed"), (Kind(automatic.Model), Kind(sandwich.Model), Kind(observed)));
        Assert.Equal(automatic.Model.ToJson(), HawkesModel.FromJson(automatic.Model.ToJson()).ToJson());
    }

    [Fact]
    public void ATrueModelKeepsTheObservedErrors() =>
        Assert.Equal(
            Make.Fit("std-1", Clustered).ToJson(),
            Make.Fit("std-1", new FitOptions { Errors = StandardErrors.Automatic }, Clustered).ToJson()
        );

    [Fact]
    public void TheToolSaysWhichErrorsItLeadsWith()
    {
        using var files = new Scratch();
        EventTable.Write(files["rows.csv"], [Clustered], progress: null, Check.Token);
        string[] fit = ["fit", files["rows.csv"], "--model", "poisson"];

        string summary = Run.Hawkline([.. fit, "--report", files["fit.html"]]).Output;

        Assert.All(
            [summary, File.ReadAllText(files["fit.html"])],
            text => Check.Mentions(text, "sandwich standard errors", "the residuals reject the model")
        );
        Assert.Equal("sandwich", (string)Run.Json(fit)["fit"]["seKind"]);
        Assert.Equal("observed", (string)Run.Json([.. fit, "--se", "observed"])["fit"]["seKind"]);
        Check.Mentions(Run.Hawkline([.. fit, "--se", "observed"]).Output, "may be far too small");
    }

    private static string Kind(HawkesModel model) => (string)JsonNode.Parse(model.ToJson())["fit"]["seKind"];

    private static double?[] Errors(HawkesModel model) => [.. model.Intensities[0].Parts.SelectMany(part => part.StandardErrors.Values)];

    private static EventSeries WithColumn(EventSeries path)
    {
        var random = new RandomStream(2);
        return path.With(Column.OfNumbers("x", Enumerable.Range(0, path.Rows).Select(_ => random.NextDouble())));
    }
}
