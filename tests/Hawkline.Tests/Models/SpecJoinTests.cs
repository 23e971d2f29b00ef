using Hawkline.Models.Specs;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Models;

public sealed class SpecJoinTests
{
    [Theory]
    [InlineData("factor=exp(a)+table(b)", "character 15: a model has one factor", "baseline=state(b)")]
    [InlineData("factor=exp(a) * exp(b)", "a model has one factor", "exp(a,b)")]
    [InlineData("marks=categorical(a),perceptron(b)", "one kind of marks", "categorical(a*b)")]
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
