namespace Hawkline.Data;

/// <summary>One call to read some inputs: its options, and what it has counted and noted so far.</summary>
internal sealed class Reading(ReadOptions given, ReadOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation)
{
    private readonly HashSet<string> _noted = [];

    /// <summary>The options that the user gave, which a file must fit.</summary>
    public ReadOptions Given => given;

    /// <summary>Those, and for the rest the ones that the model was fitted with, which apply where they fit.</summary>
    public ReadOptions Options => options;

    public CancellationToken Cancellation => cancellation;

    public RowCounts Rows { get; } = new();

    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];

    public HashSet<string> UsedOptions { get; private init; } = [];

    /// <summary>The time zones of the inputs' clocks, where an input or the user names them.</summary>
    public SortedSet<string> Zones { get; } = new(StringComparer.Ordinal);

    /// <summary>The inputs that are done, and how many there are.</summary>
    public (int Done, int Count) Inputs { get; set; } = (0, 1);

    /// <summary>For a look at a file that is not the reading of it: nothing is counted, noted or reported.</summary>
    public Reading Quiet() => new(given, options, progress: null, cancellation) { UsedOptions = UsedOptions };

    /// <summary>Records that an option, named without its dashes, had something to act on.</summary>
    public void Use(string option) => UsedOptions.Add(option);

    /// <summary>Says what the reader assumed.</summary>
    public void Note(string note)
    {
        if (_noted.Add(note))
        {
            Notes.Add(note);
        }
    }

    /// <summary>Reports evidence that an input may have been misread. The text names the file, the evidence and the mend.</summary>
    public void Warn(string warning)
    {
        if (_noted.Add(warning))
        {
            Warnings.Add(warning);
        }
    }

    /// <summary>Reports how much of the current input is read, and stops if asked to.</summary>
    public void Reach(double fraction)
    {
        cancellation.ThrowIfCancellationRequested();
        progress?.Report(new WorkProgress("reading", (Inputs.Done + fraction) / Inputs.Count));
    }
}
