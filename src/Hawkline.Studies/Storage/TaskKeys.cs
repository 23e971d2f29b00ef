using Hawkline.Studies.Definition;

namespace Hawkline.Studies.Storage;

/// <summary>The keys of all that one task makes, in the order of the study's models and estimates.</summary>
internal sealed class TaskKeys
{
    public TaskKeys(StudyDefinition study, int task)
    {
        Key input = Key.Of(study, task);
        Task = task;
        Fits = Array.ConvertAll(study.Models, input.Fit);
        Branching = Array.ConvertAll(study.Branching, input.Branching);
        Next = study.NextOf(task) is { } day && Key.Of(study, day) is var next ? Array.ConvertAll(Fits, fit => fit.ScoredOn(next)) : [];
    }

    public int Task { get; }

    public Key[] Fits { get; }

    public Key[] Branching { get; }

    /// <summary>Empty if there is no next day.</summary>
    public Key[] Next { get; }

    public IEnumerable<Key> All => Fits.Concat(Branching).Concat(Next);
}
