using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Models;

public sealed class ModelSpecTests
{
    [Theory]
    [InlineData("poisson", "kernel=none")]
    [InlineData("std-1", "kernel=exp")]
    [InlineData("ksd-I-2", "kernel=2*exp kernel-state=imbalance_state")]
    [InlineData("ksd-S-1", "kernel=exp kernel-state=spread_state")]
    [InlineData("ksd-S2-1", "kernel=exp kernel-state=spread_state")]
    [InlineData("ksd-S1-1", "kernel=exp kernel-state=spread_s1")]
    [InlineData("ksd-I-S-1", "kernel=exp kernel-state=imbalance_state*spread_state")]
    [InlineData("MSD-i-s3-12", "kernel=12*exp factor=exp(imbalance,spread_s3)")]
    [InlineData("qr-0", "kernel=none factor=table(queue_state)")]
    [InlineData("msd-I-3 cross=none factor=exp(size)", "kernel=3*exp factor=exp(size) cross=none")]
    [InlineData("baseline=state(s)", "kernel=exp baseline=state(s)")]
    public void Expands(string text, string words) =>
        Assert.Equal((text, words), (ModelSpec.Parse(text).ToString(), ModelSpec.Parse(text).Expansion));

    [Fact]
    public void ReadsTermsWithSpacesAndExponents()
    {
        var spec = ModelSpec.Parse(
            " kernel = 2 * exp(decay = shared) + exp( decay=2e+3, weight=.5 )+grid(exp,3,1ms,100ms,log)"
                + "  factor=exp(bid size, b) kernel-state=a * b"
        );
        Assert.Equal(
            [(null, null, DecaySharing.All), (null, null, DecaySharing.All), (2000, 0.5, DecaySharing.None)],
            spec.Terms.Take(3).Select(term => (term.Decay, term.Weight, term.Sharing))
        );
        Assert.Equal([1000, 100, 10], spec.Terms.Skip(3).Select(term => Math.Round(term.Decay.Value, 9)));
        Assert.Equal(["a*b", "bid size", "b"], spec.Columns);
    }

    [Theory]
    [InlineData("", "is not a preset")]
    [InlineData("std", "'std' is not a preset")]
    [InlineData("std-N", "is not a preset")]
    [InlineData("std-999", "from 1 to 100")]
    [InlineData("kernel=3*expp", "character 10: the kernel kind 'expp'")]
    [InlineData("kernel=exp(decay=-5)", "character 18: decay is -5")]
    [InlineData("kernel=exp(decay=5ms)", "rate per second")]
    [InlineData("kernel=exp(speed=1)", "no parameter 'speed'")]
    [InlineData("kernel=exp(decay=1", "not closed")]
    [InlineData("kernel=exp+", "kernel kind ''")]
    [InlineData("kernel=2*exp(decay=1)", "same fixed decay")]
    [InlineData("kernel=exp kernal-state=s", "character 12: the word 'kernal-state'")]
    [InlineData("kernel=exp kernel=exp", "given twice")]
    [InlineData("kernel=exp std-1", "put a preset first")]
    [InlineData("factor=exp()", "exp(COLUMN")]
    [InlineData("factor=exp(a,a)", "twice")]
    [InlineData("kernel-state=a*", "name is missing")]
    [InlineData("kernel=gauss(scale=wide)", "a duration such as")]
    [InlineData("kernel=truncated-powerlaw(exponent=1,start=2,end=1)", "above the start")]
    [InlineData("kernel=grid(gauss,3,0,1,log)", "not a duration above zero")]
    [InlineData("kernel=grid(uniform,2,0,2)+uniform(start=1,width=1)", "same fixed shape")]
    [InlineData("baseline=steps", "steps(WIDTH)")]
    [InlineData("marks=categorical(a,b)", "categorical(COLUMN)")]
    [InlineData("cross=some", "none or all")]
    public void NamesThePlaceAndTheCause(string text, string part) => Check.Refuses(() => ModelSpec.Parse(text), "model spec", part);

    [Theory]
    [InlineData("grid(uniform,2,0,1)", new[] { 0, 0.5, 0.5, 0.5 })]
    [InlineData("grid(triangular,2,0,1)", new[] { 0.0, 0, 1, 0, 1, 1 })]
    [InlineData("grid(gauss,2,1,3)", new[] { 1, 1.2, 3, 1.2 })]
    [InlineData("gauss(location=10us,scale=5ms)", new[] { 1e-5, 5e-3 })]
    public void HeldShapesAreWhereTheManualPutsThem(string term, double[] values) =>
        Assert.Equal(values, ModelSpec.Parse($"kernel={term}").Terms.SelectMany(each => each.Held).Select(value => value.Value));

    [Fact]
    public void AnyTextIsASpecOrGetsAMessage()
    {
        string[] pieces =
        [
            "kernel",
            "factor",
            "kernel-state",
            "baseline",
            "=",
            "=",
            "exp",
            "grid",
            "(",
            ")",
            "*",
            "+",
            ",",
            " ",
            "2",
            "-",
            "decay",
            "std-1",
            "1ms",
            "state",
        ];
        var random = new RandomStream(1);
        Assert.All(
            Enumerable
                .Range(0, 20_000)
                .Select(_ => string.Concat(Enumerable.Range(0, random.Next(11)).Select(_ => pieces[random.Next(pieces.Length)]))),
            text => Assert.True(Record.Exception(() => ModelSpec.Parse(text)) is null or InputException, text)
        );
    }

    [Theory]
    [InlineData("state-kernels-intc", "kernel=1*exp kernel-state=state")]
    [InlineData("exp-factor-3", "kernel=3*exp factor=exp(x1,x2)")]
    public void AHandWrittenModelHasASpec(string name, string words) => Assert.Equal(words, ModelSpec.Of(Places.Model(name)).Expansion);
}
