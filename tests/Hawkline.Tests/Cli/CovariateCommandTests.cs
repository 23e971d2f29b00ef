using System.Text.Json.Nodes;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Cli;

[Trait("Kind", "Tool")]
public sealed class CovariateCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly string _own,
        _with;

    public CovariateCommandTests() =>
        (_own, _with) = (DeepBook.Write(_scratch, "A", DeepBook.Rows(1)), "B=" + DeepBook.Write(_scratch, "B", DeepBook.Rows(2)));

    [Theory]
    [InlineData("book-1", "alternating")]
    [InlineData("book-0", "mle")]
    [InlineData("book-linear-1", "mle")]
    public void AFitWithAnotherInstrumentScoresAsItsFitBlockSays(string spec, string method)
    {
        JsonNode fit = Run.Json("fit", _own, "--with", _with, "--model", spec, "--method", method, "--out", _scratch["m.json"])["fit"];
        Assert.Equal(method, (string)fit["method"]);
        Check.Close(
            (double)fit["logLikelihood"],
            (double)Run.Json("score", _scratch["m.json"], _own, "--with", _with)["logLikelihood"],
            1e-9
        );
        Run.Hawkline("score", _scratch["m.json"], _own).IsRefused("--with B=INPUT");
    }

    [Fact]
    public void AWrittenTableFitsAsItsRawFilesDo()
    {
        Run.Json("events", _own, "--with", _with, "--out", _scratch["t.csv"]);
        string[] options = ["--model", "book-1", "--from", "34200", "--to", "34260"];
        Check.Close(
            (double)Run.Json(["fit", _own, "--with", _with, .. options])["fit"]["logLikelihood"],
            (double)Run.Json(["fit", _scratch["t.csv"], .. options])["fit"]["logLikelihood"],
            1e-6
        );
    }

    [Fact]
    public void TooFewLevelsAreNamed()
    {
        string shallow = _scratch.Lobster([.. DeepBook.Rows(1).Select(row => string.Join(',', row.Split(',')[..9]))]);
        Check.Mentions(Run.Hawkline("fit", shallow, "--model", "book-0").Error, "too few levels: imbalance2, imbalance3");
        Run.Hawkline("fit", shallow, "--model", "factor=bins(imbalance3)").IsRefused("no column 'imbalance3'");
    }

    [Fact]
    public void TheReportShowsEffectsAndActiveCovariates()
    {
        Run.Json("fit", _own, "--method", "alternating", "--to-maximum", "--report", _scratch["r.html"]);
        Check.Mentions(File.ReadAllText(_scratch["r.html"]), "Effect of each covariate", "Active covariates", "alternating fit settled");
    }

    [Theory]
    [InlineData("--model std-1 --method alternating", "Use --method mle")]
    [InlineData("--model book-1 --max-sum 3", "--method alternating")]
    [InlineData("--method alternating --max-sum -1", "above 0")]
    [InlineData("--method alternating --max-sum auto --max-coefficient auto", "Only one")]
    [InlineData("--method alternating --increasing depth", "no such column")]
    [InlineData("--method alternating --increasing imbalance --decreasing imbalance", "Choose one")]
    [InlineData("--method alternating --model book-linear-1 --increasing imbalance", "factor=bins")]
    [InlineData("--method alternating --model book-linear-1 --max-sum 2", "--max-coefficient")]
    [InlineData("--model factor=positive(imbalance)", "never negative")]
    public void WhatDoesNotApplyIsRefusedWithItsMend(string options, string mend) =>
        Run.Hawkline(["fit", _own, .. options.Split(' ')]).IsRefused(mend);

    public void Dispose() => _scratch.Dispose();
}
