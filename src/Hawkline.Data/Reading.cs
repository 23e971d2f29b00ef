namespace Hawkline.Data;

/// <summary>One call to read some inputs: its options, and what it has counted and noted so far.</summary>
internal sealed class Reading(ReadOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation)
{
    public ReadOptions Options => options;

    public RowCounts Rows { get; } = new();

    public List<string> Notes { get; } = [];

    /// <summary>The inputs that are done, and how many there are.</summary>
    public (int Done, int Count) Inputs { get; set; }

    public void Note(string note)
    {
        if (!Notes.Contains(note))
        {
            Notes.Add(note);
        }
    }

    /// <summary>Reports how much of the current input is read, and stops if asked to.</summary>
    public void Reach(double fraction)
    {
        cancellation.ThrowIfCancellationRequested();
        progress?.Report(new WorkProgress("reading", (Inputs.Done + fraction) / Inputs.Count));
    }
}
