using System.Text.Json;
using Hawkline.Events;

namespace Hawkline.Models.Baselines;

/// <summary>The rate, per second, of events that no earlier event triggered.</summary>
public abstract class Baseline
{
    private protected Baseline() { }

    /// <summary>The kind's name in specs and model files.</summary>
    public abstract string Kind { get; }

    internal abstract IEnumerable<string> Columns { get; }

    internal abstract RowValues Along(EventSeries series);

    internal abstract void WriteParameters(Utf8JsonWriter json);
}
