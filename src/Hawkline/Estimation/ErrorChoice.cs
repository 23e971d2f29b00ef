using Hawkline.Diagnostics;
using Hawkline.Estimation.Uncertainty;
using Hawkline.Models;
using Hawkline.Text;

namespace Hawkline.Estimation;

/// <summary>Settles which standard errors a likelihood fit keeps, once its residuals are known, and records which they are.</summary>
internal static class ErrorChoice
{
    public const string SandwichName = "sandwich";

    /// <param name="fit">The scored fit. Unless the sandwich was asked for, its errors are from the observed information.</param>
    /// <param name="asked">The caller's choice.</param>
    /// <param name="sandwich">Gives the same estimates with the sandwich's errors. Only the automatic choice calls it.</param>
    public static FitResult Settle(FitResult fit, StandardErrors asked, Func<(HawkesModel Model, NormError? NormError)>? sandwich)
    {
        bool rejected = Verdicts.RejectModel(fit.Score);
        if (asked == StandardErrors.Automatic && rejected)
        {
            (HawkesModel robust, NormError? normError) = sandwich!();
            string note = $"the residuals reject the model, so the errors are the sandwich's{Comparison(fit.Model, robust)}";
            return Named(fit with { Model = fit.Model.With(robust.Intensities), NormError = normError }, SandwichName, note);
        }

        return asked switch
        {
            StandardErrors.None => Named(fit, "none", note: null),
            StandardErrors.Sandwich => Named(fit, SandwichName, note: null),
            _ => Named(
                fit,
                "observed",
                rejected ? "the residuals reject the model, so the errors may be far too small, and the sandwich's are safer" : null
            ),
        };
    }

    private static FitResult Named(FitResult fit, string kind, string? note) => fit.With(fit.Model.Fit!.WithErrors(kind, note));

    private static string Comparison(HawkesModel observed, HawkesModel robust)
    {
        static IEnumerable<double?> Errors(HawkesModel model) =>
            model.Intensities.SelectMany(intensity => intensity.Parts).SelectMany(part => part.StandardErrors.Values);

        double[] ratios =
        [
            .. Errors(robust).Zip(Errors(observed), (wide, plain) => wide / plain).OfType<double>().Where(double.IsFinite).Order(),
        ];
        return ratios.Length == 0
            ? ""
            : $": typically {Words.Fixed(ratios[ratios.Length / 2], 1)} times the observed ones, and up to {Words.Fixed(ratios[^1], 1)}";
    }
}
