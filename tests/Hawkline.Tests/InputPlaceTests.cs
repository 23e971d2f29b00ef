using Hawkline.Data;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Tests.Support;

namespace Hawkline.Tests;

/// <summary>An error gives its file, its line and its cause apart.</summary>
public sealed class InputPlaceTests
{
    [Theory]
    [InlineData("time,type,x\n1,a,1\nsoon,a,1\n3,a,1\n", "poisson", 3)]
    [InlineData("time,type,x\n1,a,1\n\n2,a,big\n3,a,1\n", "poisson factor=exp(x)", 4)]
    [InlineData("time,type,x\n1,a,1\n2,a,0\n3,a,1\n", "poisson factor=exp(log(x))", 3)]
    [InlineData("time,type,x\n1,a,u\n2,a,\n3,a,u\n", "poisson factor=table(x)", 3)]
    [InlineData("{\"time\":1,\"type\":\"a\"}\n{\"time\":2,\"type\":\"a\"}\n{\"time\":\n", "poisson", 3)]
    [InlineData("time,type\n1,a\n2,a\n", "poisson factor=exp(x)", null)]
    public void ATablesFaultHasItsFileAndLine(string table, string spec, int? line)
    {
        using var scratch = new Scratch();
        string path = scratch.Write("my rows.txt", table);

        InputException fault = Assert.Throws<InputException>(() =>
            Make.Fit(spec, [.. EventReader.Read(path, cancellationToken: Check.Token).Episodes])
        );

        Assert.Equal((path, line), (fault.File, fault.Line));
        Assert.Equal(FormattableString.Invariant($"{path}{(line is null ? "" : ", line ")}{line}: {fault.Cause}"), fault.Message);
    }

    [Fact]
    public void SoHaveAModelFileAndAMissingFile()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("m.json", "{\n\"format\": \"hawkline-model\",\n\"version\": 0\n}");

        InputException wrong = Assert.Throws<InputException>(() => HawkesModel.Load(path)),
            missing = Assert.Throws<InputException>(() => EventReader.Read(scratch["no.csv"], cancellationToken: Check.Token));

        Assert.Equal((path, 3), (wrong.File, wrong.Line));
        Assert.Equal((scratch["no.csv"], null, "there is no such file. Check the path."), (missing.File, missing.Line, missing.Cause));
    }

    [Fact]
    public void AFaultInNoFileHasOnlyACause()
    {
        InputException spec = Assert.Throws<InputException>(() => ModelSpec.Parse("cross=some"));

        Assert.Equal((null, null, "cross is 'some'. Use none or all."), (spec.File, spec.Line, spec.Cause));
        Assert.Equal("Wrong: all of it.", new InputException("Wrong: all of it.").Cause);
    }
}
