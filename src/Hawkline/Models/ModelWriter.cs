using System.Text.Json;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models.Book;
using Hawkline.Models.History;
using Hawkline.Models.Kernels;
using Hawkline.Text;

namespace Hawkline.Models;

/// <summary>Writes a model file. Numbers read back exactly.</summary>
internal static class ModelWriter
{
    public static string Write(HawkesModel model) =>
        JsonWriting.Document(json =>
        {
            json.WriteString("format", ModelReader.Format);
            json.WriteNumber("version", model.Book is null ? VersionOf(model) : 2);
            json.WriteList("types", model.Types);
            if (model.States is { } states)
            {
                json.WriteObject("states", () => WriteStates(json, states));
            }

            json.WriteObjects("intensities", model.Intensities, intensity => WriteIntensity(json, intensity));
            if (model.History is { } network)
            {
                json.WriteObject(HistoryFile.Key, () => HistoryFile.Write(json, network));
            }

            if (model.Book is { } book)
            {
                json.WriteObject(BookModel.Key, () => book.Write(json));
            }

            if (model.Fit is not null || model.Data != new DataSettings())
            {
                json.WriteObject("data", () => DataBlock.Write(json, model.Data));
            }

            if (model.Fit is { } fit)
            {
                json.WriteObject("fit", () => WriteFit(json, fit));
            }
        });

    /// <summary>The keys by which every result states its window.</summary>
    public static void WriteWindow(Utf8JsonWriter json, Window window)
    {
        json.WriteStartObject("window");
        json.WriteTime("from", window.From);
        json.WriteTime("to", window.To);
        json.WriteEndObject();
        json.WriteBoolean("windowIncludesEnd", window.IncludesEnd);
    }

    private static int VersionOf(HawkesModel model) =>
        model.States is { } states && ColumnExpression.HasFunction(states.Column)
            ? 2
            : model.Intensities.Max(intensity => intensity.Parts.Max(part => part.FileVersion));

    private static void WriteStates(Utf8JsonWriter json, StateProcess states)
    {
        json.WriteString("column", states.Column);
        json.WriteList("names", states.Names);
        json.WriteStartObject("transitions");
        foreach ((string type, IReadOnlyList<IReadOnlyList<double>> matrix) in states.Transitions)
        {
            json.WriteRows(type, matrix);
        }

        json.WriteEndObject();
    }

    private static void WriteIntensity(Utf8JsonWriter json, TypeIntensity intensity)
    {
        json.WriteString("type", intensity.Type);
        if (!intensity.Link.IsIdentity)
        {
            json.WriteObject("link", () =>
            {
                intensity.Link.Write(json);
                WriteErrors(json, intensity.Link);
            });
        }

        json.WriteStartObject("baseline");
        json.WriteString("kind", intensity.Baseline.Kind);
        intensity.Baseline.WriteParameters(json);
        WriteErrors(json, intensity.Baseline);
        json.WriteEndObject();
        json.WriteObjects("kernels", intensity.Kernels, term => WriteTerm(json, term));
        if (intensity.Factor is { } factor)
        {
            json.WriteStartObject("factor");
            json.WriteString("kind", factor.Kind);
            factor.WriteParameters(json);
            WriteErrors(json, factor);
            json.WriteEndObject();
        }

        if (intensity.Impacts.Count > 0)
        {
            json.WriteObjects("impacts", intensity.Impacts, impact =>
            {
                json.WriteString("source", impact.Source);
                json.WriteString("kind", impact.Kind);
                impact.WriteParameters(json);
                WriteErrors(json, impact);
            });
        }
    }

    private static void WriteTerm(Utf8JsonWriter json, KernelTerm term)
    {
        json.WriteString("source", term.Source);
        if (term.State is not null)
        {
            json.WriteString("state", term.State);
        }

        json.WriteString("kind", term.Shape.Kind);
        foreach ((string name, double value) in term.ParameterNames.Zip(term.ParameterValues))
        {
            if (name != "delay" || value > 0 || term.StandardErrors.ContainsKey(name))
            {
                json.WriteNumber(name, value);
            }
        }

        WriteErrors(json, term);
    }

    private static void WriteErrors(Utf8JsonWriter json, ModelPart part)
    {
        WriteEach("se", part.StandardErrors, json.WriteNumberOrNull);
        WriteEach("seNotes", part.StandardErrorNotes, json.WriteString);

        void WriteEach<T>(string key, IReadOnlyDictionary<string, T> members, Action<string, T> write)
        {
            if (members.Count > 0)
            {
                json.WriteObject(key, () => members.ToList().ForEach(member => write(member.Key, member.Value)));
            }
        }
    }

    private static void WriteFit(Utf8JsonWriter json, FitSummary fit)
    {
        json.WriteString("method", fit.Method);
        json.WriteString("spec", fit.Spec);
        WriteWindow(json, fit.Window);
        json.WriteNumber("events", fit.Events);
        json.WriteNumberOrNull("tiedShare", fit.TiedShare);
        JumpSizes.Write(json, fit.PriceJumps);
        json.WriteNumber("parameters", fit.Parameters);
        if (fit.UnreachedParameters > 0)
        {
            json.WriteNumber("unreachedParameters", fit.UnreachedParameters);
        }

        json.WriteNumberOrNull("logLikelihood", fit.LogLikelihood);
        if (fit.TransitionLogLikelihood is not null)
        {
            json.WriteNumberOrNull("transitionLogLikelihood", fit.TransitionLogLikelihood);
        }

        if (fit.LeastSquares is not null)
        {
            json.WriteNumberOrNull("leastSquares", fit.LeastSquares);
        }

        json.WriteNumberOrNull("aic", fit.Aic);
        json.WriteNumberOrNull("bic", fit.Bic);
        json.WriteBoolean("converged", fit.Converged);
        json.WriteList("warnings", fit.Warnings);
        fit.ObservedRadius?.Write(json);
        fit.MissedTransitions?.Write(json);
        fit.Penalty?.Write(json);
        if (fit.ErrorKind is not null)
        {
            json.WriteString("seKind", fit.ErrorKind);
        }

        if (fit.ErrorNote is not null)
        {
            json.WriteString("seNote", fit.ErrorNote);
        }

        foreach (Action<Utf8JsonWriter> write in fit.Extras)
        {
            write(json);
        }
    }
}
