using Hawkline.Events;
using Hawkline.Intensity;
using Hawkline.Models;
using Hawkline.Numerics;

namespace Hawkline.Diagnostics;

/// <summary>The diagnostics that need each type's intensity at every row, and not only at its own events.</summary>
/// <param name="episodes">Episodes from <see cref="HawkesModel.Prepare"/>.</param>
/// <param name="process">The states of the total residuals, or null for none.</param>
internal sealed class RowDiagnostics(EventSeries[] episodes, StateProcess? process)
{
    private readonly NextTypeScorer _nextType = new(episodes);
    private readonly TotalResiduals[][] _totals = [.. episodes[0].Types.Select(_ => Array.Empty<TotalResiduals>())];
    private readonly short[][] _states = process is null ? [] : TransitionCounts.States(episodes, process.Column, process.Names);

    public bool NeedsRows => process is not null || _totals.Length > 1;

    public TotalResiduals[] Totals => [.. _totals.SelectMany(totals => totals).Where(total => total.Check.Count > 0)];

    /// <summary>Null without events. The forecasts take a pass of their own, so they are made only if the result is read.</summary>
    public Lazy<NextTypeAccuracy>? NextType(HawkesModel model, Execution execution) =>
        _nextType.Result() is var (givenTime, rules) ? Deferred(model, episodes, givenTime, rules, execution) : null;

    /// <summary>Takes the rows out of a type's path, so that only the types in hand hold arrays as long as the data.</summary>
    public void Take(int type, IntensityPath path)
    {
        if (path is not { RowIntensities: { } intensities, RowIntegrals: { } integrals })
        {
            return;
        }

        _nextType.Enter(type, intensities);
        Array.Fill(intensities, []);
        if (process is not null)
        {
            string name = episodes[0].Types[type];
            _totals[type] =
            [
                .. process.Names.Zip(TotalResiduals.Of(episodes, _states, type, process.Transitions[name], integrals), (state, residuals) =>
                    new TotalResiduals(name, state, new ResidualCheck(TotalResiduals.NameOf(name, state), residuals))
                ),
            ];
        }

        Array.Fill(integrals, []);
    }

    /// <summary>Static, so that the result does not keep this instance's arrays alive.</summary>
    private static Lazy<NextTypeAccuracy> Deferred(
        HawkesModel model,
        EventSeries[] prepared,
        double givenTime,
        NextTypeRules rules,
        Execution execution
    ) =>
        new(() =>
        {
            (double accuracy, int forecasts) = NextTypeForecast.Score(model, prepared, execution);
            return new NextTypeAccuracy(accuracy, forecasts, givenTime, rules);
        });
}
