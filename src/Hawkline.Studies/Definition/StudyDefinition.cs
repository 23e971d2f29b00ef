using System.Text.Json.Serialization;

namespace Hawkline.Studies.Definition;

/// <summary>A study file with its inputs found. It is stored as <c>study.json</c>, so its names are part of the folder's format.</summary>
/// <param name="Format">The version of the folder's format.</param>
/// <param name="Title">The name of the study file.</param>
/// <param name="Data">The data options, by their names without the dashes.</param>
/// <param name="TestFrom">The start of the test window, if there is one.</param>
/// <param name="TestTo">Its end, if that is not the data's.</param>
/// <param name="ByDay">Whether each day of an input is fitted apart.</param>
/// <param name="NextDay">Whether each model is scored on the instrument's next day.</param>
/// <param name="Models">What to fit.</param>
/// <param name="Branching">The branching estimates to make.</param>
/// <param name="Detailed">The models that the report shows in detail. Empty for those that AIC picks most often.</param>
/// <param name="Inputs">By instrument, then by day. Each is a task.</param>
internal sealed record StudyDefinition(
    int Format,
    string Title,
    IReadOnlyDictionary<string, string> Data,
    decimal? TestFrom,
    decimal? TestTo,
    bool ByDay,
    bool NextDay,
    EstimatorSpec[] Models,
    EstimatorSpec[] Branching,
    string[] Detailed,
    StudyInput[] Inputs
)
{
    /// <summary>Goes up only with a change that an earlier release would misread. Every earlier format must still open.</summary>
    public const int NewestFormat = 1;

    [JsonIgnore]
    public IEnumerable<int> Tasks => Enumerable.Range(0, Inputs.Length);

    /// <summary>The task whose input is the instrument's next day, if the models are to be scored on one.</summary>
    public int? NextOf(int task)
    {
        StudyInput input = Inputs[task];
        for (int next = task + 1; NextDay && input.Day.Length > 0 && next < Inputs.Length; next++)
        {
            if (Inputs[next].Instrument != input.Instrument)
            {
                break;
            }

            if (Inputs[next].Day != input.Day)
            {
                return next;
            }
        }

        return null;
    }
}

/// <summary>One model to fit, or one branching estimate to make, on every input.</summary>
/// <param name="Name">What the tables call it.</param>
/// <param name="Spec">The model. Empty for a branching estimate.</param>
/// <param name="Options">Those of <c>fit</c> or <c>branching</c>, by their names without the dashes.</param>
internal sealed record EstimatorSpec(string Name, string Spec, IReadOnlyDictionary<string, string> Options);

/// <summary>One input of a study.</summary>
/// <param name="Name">Its path as the tables give it, with '/' between folders.</param>
/// <param name="Instrument">What it is a day of.</param>
/// <param name="Day">A date, a number, or empty.</param>
/// <param name="Paths">What the reader is given. They may lead into an archive.</param>
/// <param name="Files">The files that it is read from.</param>
internal sealed record StudyInput(string Name, string Instrument, string Day, string[] Paths, InputFile[] Files);
