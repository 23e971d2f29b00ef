using System.Text.Json.Serialization;

namespace Hawkline.Cli.Studies.Definition;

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
internal sealed record Study(
    int Format,
    string Title,
    IReadOnlyDictionary<string, string> Data,
    decimal? TestFrom,
    decimal? TestTo,
    bool ByDay,
    bool NextDay,
    Recipe[] Models,
    Recipe[] Branching,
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
