using Hawkline.Studies.Slurm;
using Hawkline.Studies.Storage;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Studies;

/// <summary>What is made of squeue's answers and failures. No process is started, and no pause is slept.</summary>
public sealed class SlurmQueueTests : IDisposable
{
    private const string Running = "7-2-hawkline-own-10-RUNNING-None",
        TimeOut = "squeue failed: Socket timed out.";

    private readonly Scratch _scratch = new();
    private readonly StringWriter _told = new();
    private TimeSpan _paused;
    private int _calls;

    public void Dispose()
    {
        _scratch.Dispose();
        _told.Dispose();
    }

    [Theory]
    [InlineData("PENDING-Resources RUNNING-None CONFIGURING-None SUSPENDED-None STOPPED-None SIGNALING-None RESIZING-None", false)]
    [InlineData("REQUEUED-None REQUEUE_FED-None OF_A_LATER_SLURM-None PENDING-ReqNodeNotAvail,UnavailableNodes:n[1-4]", false)]
    [InlineData("SPECIAL_EXIT-None REQUEUE_HOLD-None RESV_DEL_HOLD-None PENDING-JobHeldAdmin COMPLETING-JobHeldUser", true)]
    [InlineData("COMPLETED-None COMPLETING-None CANCELLED-JobHeldUser FAILED-NonZeroExitCode TIMEOUT-TimeLimit DEADLINE-None", null)]
    [InlineData("NODE_FAIL-None BOOT_FAIL-None OUT_OF_MEMORY-None PREEMPTED-None REVOKED-None STAGE_OUT-None", null)]
    public void AJobCountsUntilItHasEnded(string states, bool? held) =>
        Assert.All(states.Split(' '), state =>
            Assert.Equal(held is null ? [] : [new QueuedJob("own", "7", 12, held.Value)], Queue($"7-2-hawkline-own-10-{state}").Jobs())
        );

    [Fact]
    public void OtherJobsAreLeftOut() =>
        Assert.Equal(
            [new QueuedJob("own", "9", Job: null, IsHeld: false)],
            Queue("CLUSTER: a\n7-0-hawkline-other-0-RUNNING-None\n8-N/A-bash-RUNNING-None\n9-N/A-hawkline-own-gather-PENDING-None\n").Jobs()
        );

    [Fact]
    public void WaitingOutlastsTimeOutsAndTellsOfAHoldOnce()
    {
        const string Held = "7-2-hawkline-own-10-SPECIAL_EXIT-None";

        Queue([Running, .. Enumerable.Repeat(TimeOut, 40), Held, Held, .. Enumerable.Repeat(TimeOut, 40), Running, ""]).Wait([]);

        Assert.Equal(85, _calls);
        Assert.Collection(
            _told.ToString().TrimEnd().Split('\n'),
            line => Check.Mentions(line, TimeOut, "Trying again"),
            line => Check.Mentions(line, "scontrol release 7"),
            line => Check.Mentions(line, TimeOut, "Trying again")
        );
    }

    [Fact]
    public void WaitingEndsAfterAnHourWithoutAnAnswer()
    {
        Check.Mentions(Assert.Throws<JobFailedException>(() => Queue(TimeOut).Wait([])).Message, TimeOut, "go on waiting");
        Assert.InRange(_paused.TotalMinutes, 60, 61);
    }

    [Fact]
    public void AFailureIsNotTakenForAnEmptyQueue()
    {
        Assert.Single(Queue(TimeOut, TimeOut, Running).Jobs());
        Check.Mentions(Assert.Throws<JobFailedException>(Queue(TimeOut).Jobs).Message, TimeOut, "Nothing was submitted");
        Assert.Null(Queue(TimeOut).JobsIfKnown(note => _told.Write(note)));
        Check.Mentions(_told.ToString(), "may still wait or run");
    }

    /// <summary>The last answer is repeated.</summary>
    private SlurmQueue Queue(params string[] answers)
    {
        Directory.CreateDirectory(_scratch["jobs/own"]);
        _calls = 0;
        return new SlurmQueue(new StudyFolder(_scratch.Folder), note => _told.WriteLine($"note: {note}"), Check.Token)
        {
            Squeue = _ =>
                answers[Math.Min(_calls++, answers.Length - 1)] is not TimeOut and string answer
                    ? answer
                    : throw new JobFailedException(TimeOut),
            Pause = time => _paused += time,
        };
    }
}
