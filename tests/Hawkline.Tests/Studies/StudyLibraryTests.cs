using System.Text.Json.Nodes;
using Hawkline.Studies;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Studies;

/// <summary>A study through the public API.</summary>
public sealed class StudyLibraryTests : IDisposable
{
    private const string WithAFailure = """
        inputs = ["data/*.csv"]
        models = ["std-1", { spec = "msd-I-1", method = "ls" }]
        """;

    private readonly StudyScratch _study = new(StudyScratch.Five[..2]);

    public void Dispose() => _study.Dispose();

    [Fact]
    public void AFolderHasTheSameBytesWhoeverRanIt()
    {
        _study.Define(WithAFailure);
        Assert.Equal(1, _study.RunInto("command").Code);
        using IDisposable wording = OptionName.WordAs(option => $"<{option.Name}>");
        StudyResult result = Study.Run(_study.File, _study["library"], cancellationToken: Check.Token);

        _study.AssertSame("command", "library");
        Assert.Equal((2, 0, 2, 0), (result.Ran, result.Done, result.Failed, result.Left));
        Assert.Equal(["2024-01-02", "2024-01-03"], result.Tasks.Select(task => task.Day));
        Assert.Equal("msd-I-1 method=ls", Assert.Single(result.Tasks[0].Failures).Model);
        Check.Mentions(Assert.Throws<JobFailedException>(result.ThrowIfIncomplete).Message, "2 of 2 tasks had failures");
        Assert.All(result.TablePaths.Values, path => Assert.True(File.Exists(path)));
        Assert.Equal(File.ReadAllText(result.ReportPath), result.Summary().ToHtml(cancellationToken: Check.Token));
    }

    [Fact]
    public void APlanAndAStatusShowWhatTheCommandDoes()
    {
        StudyPlan plan = Study.Plan(_study.File, cancellationToken: Check.Token);
        Assert.Equal((4, 2, false), (plan.Fits, plan.Left, plan.IsMeasured));
        Assert.Equal(Run.Hawkline("study", "plan", _study.File).Output, plan.Summary().ToString());

        Study.Run(_study.File, _study["out"], cancellationToken: Check.Token).ThrowIfIncomplete();
        StudyStatus status = Study.Status(_study["out"], cancellationToken: Check.Token);
        Assert.True(JsonNode.DeepEquals(_study.Status("out"), JsonNode.Parse(status.Summary().ToJson())));
        Assert.Equal(0, Study.Plan(_study.File, _study["out"], cancellationToken: Check.Token).Fits);
    }

    [Fact]
    public void ACompleteStudyNeedsNoJob()
    {
        _study.Complete("out");
        StudySubmission submission = Study.Submit(_study.File, _study["out"], cancellationToken: Check.Token);
        StudyResult result = submission.Wait(cancellationToken: Check.Token);

        Assert.Null(submission.GatherJob);
        Assert.Equal((0, 0, 2), (submission.Jobs, result.Ran, result.Done));
    }

    [Fact]
    public void WrongOptionsAreRefusedBeforeAnyWork()
    {
        InputException Refusal(StudyOptions options) =>
            Assert.Throws<InputException>(() => Study.Run(_study.File, _study["out"], options, cancellationToken: Check.Token));

        Assert.Equal(["partition", "executor"], Refusal(new() { Partition = "short" }).Options.Select(option => option.Name));
        Assert.Equal("memory", Assert.Single(Refusal(new() { Memory = "lots" }).Options).Name);
        Check.Mentions(Refusal(new() { Report = _study["data/AAA_2024-01-02.csv"] }).Message, "would overwrite an input");
        Assert.False(Directory.Exists(_study["out/records"]));
    }

    [Fact]
    public void AStudyFileNamesOptionsByTheirKeysAndLeavesValuesAlone()
    {
        _study.Define($"{StudyScratch.Plain}search = \"a --b\"");

        Check.Mentions(
            Assert.Throws<InputException>(() => Study.Plan(_study.File, cancellationToken: Check.Token)).Message,
            "line 3: search is 'a --b'."
        );
    }
}
