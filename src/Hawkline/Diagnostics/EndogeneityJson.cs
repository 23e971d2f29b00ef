using System.Text.Json;
using Hawkline.Text;

namespace Hawkline.Diagnostics;

/// <summary>Regimes, radius curves and kernel norms as JSON, in one form for a score and for a bootstrap.</summary>
internal static class EndogeneityJson
{
    public static void Write(Utf8JsonWriter json, Regime[] regimes, RadiusCurve[] curves, KernelNorms norms)
    {
        json.WriteObjects("regimes", regimes, regime => Write(json, regime));
        json.WriteObjects("radiusCurves", curves, curve =>
        {
            json.WriteString("column", curve.Column);
            json.WriteString("held", curve.Held);
            json.WriteList("values", curve.Values);
            json.WriteList("spectralRadius", curve.Radii);
            Write(json, curve.Bands);
        });
        json.WriteList("lags", norms.Curves.Length == 0 ? [] : norms.Lags);
        json.WriteObjects("kernelNorms", norms.Curves, curve =>
        {
            json.WriteString("target", curve.Key.Target);
            json.WriteString("source", curve.Key.Source);
            json.WriteString("state", curve.Key.State);
            json.WriteNumberOrNull("norm", curve.Total);
            Write(json, curve.TotalBand);
            json.WriteList("truncatedNorms", curve.Norms);
            Write(json, curve.Bands);
        });
    }

    public static void Write(Utf8JsonWriter json, Regime regime)
    {
        json.WriteString("name", regime.Name);
        json.WriteNumberOrNull("spectralRadius", regime.SpectralRadius);
        Write(json, regime.Band);
        if (regime.SignedRadius is { } signed)
        {
            json.WriteNumberOrNull("signedRadius", signed);
        }

        json.WriteRows("branching", regime.Branching);
        Write(json, "stationaryRates", regime.StationaryRates);
        Write(json, "exogenousShare", regime.ExogenousShares);
    }

    private static void Write(Utf8JsonWriter json, string key, IReadOnlyList<double>? values)
    {
        if (values is null)
        {
            json.WriteNull(key);
        }
        else
        {
            json.WriteList(key, values);
        }
    }

    private static void Write(Utf8JsonWriter json, Band? band)
    {
        if (band is { } known)
        {
            json.WriteList("band", [known.Low, known.High]);
        }
    }

    private static void Write(Utf8JsonWriter json, Band[]? bands)
    {
        if (bands is not null)
        {
            json.WriteList("low", bands.Select(band => band.Low));
            json.WriteList("high", bands.Select(band => band.High));
        }
    }
}
