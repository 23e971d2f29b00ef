using Hawkline.Events;
using Hawkline.Models.Parameters;

namespace Hawkline.Models.Baselines;

/// <summary>One rate at all times.</summary>
/// <param name="rate">Per second, zero or more.</param>
public sealed class ConstantBaseline(double rate) : Baseline
{
    /// <summary>Events per second.</summary>
    public double Rate { get; } = Require.NotNegative(nameof(rate), rate);

    /// <inheritdoc/>
    public override string Kind => "constant";

    internal static BaselineKind Definition { get; } =
        new(
            "constant",
            "constant",
            BaselineKind.NoArguments("constant"),
            json => new ConstantBaseline(json.Parameter("rate", Require.NotNegative)),
            (_, data) => new(type => (new ConstantBaseline(0), [RateCoordinate(data, type, (double)data.Window.From, new Effect(0))]))
        )
        {
            MovesWithClock = false,
        };

    internal override IReadOnlyList<string> ParameterNames => ["rate"];

    internal override IReadOnlyList<double> ParameterValues => [Rate];

    internal override RowValues Along(EventSeries series) => RowValues.Constant(Rate);

    internal override ModelPart Rebuilt(double[] values) => new ConstantBaseline(values[0]);
}
