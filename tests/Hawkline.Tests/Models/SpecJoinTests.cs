using Hawkline.Models.Specs;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Models;

public sealed class SpecJoinTests
{
    [Theory]
    [InlineData("factor=exp(a)+table(b)", "character 15: factor cannot be a sum", "Multiply")]
    [InlineData("factor=exp(a) * exp(b,A)", "exp of 'A' twice", "Keep one")]
    [InlineData("factor=exp(a)*", "is missing", "remove the '*'")]
    [InlineData("factor=none*exp(a)", "is none", "remove the '*'")]
    [InlineData("factor=product(a,b)", "wrong arguments", "FACTOR*FACTOR")]
    [InlineData("factor=bins(a,quantiles=10,90)", "'10' is not a quantile", "0.25 or 25%")]
    [InlineData("factor=bins(quantiles=0.5,a)", "wrong arguments", "quantiles=SHARE")]
    [InlineData("factor=bins(a,quantiles=0.5,50%)", "do not rise", "rising order")]
    [InlineData("marks=categorical(a),perceptron(b)", "marks cannot be a sum or a list", "Multiply")]
    [InlineData("baseline=linear+cosine", "a model has one baseline", "Keep one")]
    [InlineData("baseline=state(a,b)", "takes one column", "state(a*b)")]
    [InlineData("baseline=linear(a)", "wrong arguments", "Use linear.")]
    [InlineData("factor=table(a,b)", "takes one column", "table(a*b)")]
    [InlineData("factor=exp(a)table(b)", "character 14", "goes on after its bracket")]
    [InlineData("kernel=exp(decay=1)*exp(decay=2)", "can only be added", "2*exp+gauss")]
    [InlineData("kernel=exp*3", "can only be added", "number first")]
    [InlineData("kernel=2*(exp+gauss)", "cannot group", "2*exp+2*gauss")]
    [InlineData("kernel=exp+factor=exp(a)", "'factor=exp(a)' is joined", "space")]
    [InlineData("factor=exp(a),kernel=exp", "'kernel=exp' is joined", "space")]
    [InlineData("std-3+marks=perceptron(x)", "is joined", "space")]
    [InlineData("factor=exp(a))", "character 14", "closes nothing")]
    public void PartsThatCannotBeJoinedAreRefusedWithTheCauseAndTheMend(string spec, string cause, string mend) =>
        Check.Refuses(() => ModelSpec.Parse(spec), cause, mend);

    [Fact]
    public void SignsAndBracketsInsideACallBelongToItsColumns() =>
        Assert.Equal(["a+b", "size(lots)", "c*d"], ModelSpec.Parse("factor=exp(a+b,size(lots),c*d)").Columns);
}
