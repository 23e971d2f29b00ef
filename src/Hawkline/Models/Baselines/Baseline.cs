using System.Text.Json;
using Hawkline.Events;
using Hawkline.Models.Parameters;

namespace Hawkline.Models.Baselines;

/// <summary>The rate, per second, of events that no earlier event triggered.</summary>
public abstract class Baseline : ModelPart
{
    private protected Baseline() { }

    /// <summary>The kind's name in specs and model files.</summary>
    public abstract string Kind { get; }

    /// <summary>How a spec names a baseline of its form.</summary>
    internal virtual string Spec => Kind;

    /// <summary>A coordinate for the rate at a time, which can start from a constant or a moving baseline.</summary>
    private protected static Coordinate RateCoordinate(PartData data, int type, double time, params Effect[] effects) =>
        data.Rate(type, effects) with
        {
            Read = part => (part as ConstantBaseline)?.Rate ?? (part as MovingBaseline)?.RateAt(time),
        };

    /// <summary>The standard one of several sets of parameters that give the same baseline.</summary>
    internal virtual Baseline Standardised() => this;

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
