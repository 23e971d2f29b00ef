using System.Text.Json;
using Hawkline.Events;

namespace Hawkline.Models.Baselines;

/// <summary>The rate, per second, of events that no earlier event triggered.</summary>
public abstract class Baseline : ModelPart
{
    private protected Baseline() { }

    /// <summary>The kind's name in specs and model files.</summary>
    public abstract string Kind { get; }

    /// <summary>The rate while each row holds. A <see cref="MovingBaseline"/> adds its own rate to this.</summary>
    internal abstract RowValues Along(EventSeries series);

    internal virtual void WriteParameters(Utf8JsonWriter json)
    {
        foreach ((string name, double value) in ParameterNames.Zip(ParameterValues))
        {
            json.WriteNumber(name, value);
        }
    }
}
