using Hawkline.Data;
using Hawkline.Models.Specs;
using Hawkline.Text;

namespace Hawkline.Studies.Definition;

/// <summary>A study file, read and checked in full. Its inputs are found, and not yet hashed.</summary>
internal sealed record StudyFile(StudyDefinition Study, SlurmSettings Slurm)
{
    /// <param name="path">The TOML file.</param>
    /// <param name="isResult">Tells the files that the study itself writes.</param>
    /// <param name="seed">A seed in place of the one at the top of the file.</param>
    /// <param name="note">Told what was assumed.</param>
    /// <param name="cancellation">Stops the search for inputs.</param>
    public static StudyFile Read(string path, Func<string, bool> isResult, long? seed, Action<string> note, CancellationToken cancellation)
    {
        Setting root;
        using (StreamReader reader = TextFiles.Open(path, note))
        {
            root = Setting.Parse(reader.ReadToEnd(), path);
        }

        (Setting? inputs, Setting? models, Setting? branching) = (root["inputs"], root["models"], root["branching"]);
        (Setting? testFrom, Setting? testTo, Setting? naming) = (root["test-from"], root["test-to"], root["name-pattern"]);
        (Setting? byDay, Setting? nextDay, Setting? detailed, Setting? slurm) = (
            root["by-day"],
            root["next-day"],
            root["report-models"],
            root["slurm"]
        );
        SortedDictionary<string, string> data = StudyKeys.Take(root, StudyKeys.OfData),
            shared = StudyKeys.Take(root, StudyKeys.OfFits);
        RefuseInstruments(root);
        root.RefuseOthers();
        if (seed is not null)
        {
            data["seed"] = shared["seed"] = TimeText.Exact(seed.Value);
        }

        EstimatorSpec[] fits = EstimatorSpecs.Models(models, root, shared),
            estimates = EstimatorSpecs.Branching(branching, shared.Where(option => option.Key == "seed"), note);
        if (inputs is null || fits.Length + estimates.Length == 0)
        {
            throw InputException.At(
                path,
                inputs is null
                    ? "there are no inputs. Add a line such as inputs = [\"data/*.csv\"]."
                    : "there are no models. Add a line such as models = [\"std-1\", \"std-2\"]."
            );
        }

        ChooseScheme(data, fits, models ?? root, note);
        ReadOptions reading = root.Check(() => StudyKeys.Reading(data, fits));
        CheckWindows(reading, root["to"], testFrom, testTo);
        SlurmSettings settings = slurm is null ? new SlurmSettings() : SlurmSettings.From(slurm);
        var study = new StudyDefinition(
            StudyDefinition.NewestFormat,
            Path.GetFileNameWithoutExtension(path),
            data,
            testFrom?.Time,
            testTo?.Time,
            byDay?.Flag ?? false,
            nextDay?.Flag ?? true,
            fits,
            estimates,
            [.. (detailed?.Items ?? []).Select(item => NameAmong(fits, item))],
            InputSearch.Find(inputs, naming, Path.GetDirectoryName(Path.GetFullPath(path))!, reading, isResult, note, cancellation)
        );
        return new StudyFile(study, settings);
    }

    /// <summary>These options name files, and a study has no way to say which belong to which of its inputs.</summary>
    private static void RefuseInstruments(Setting root)
    {
        foreach (string key in (string[])["with", "joint"])
        {
            if (root.Peek(key) is { } setting)
            {
                throw setting.Fault(
                    $"a study does not take {key}, since each input would need its own. Write each day's table with "
                        + $"{OptionName.JointTableCommand(key)}, and list those tables as the inputs."
                );
            }
        }
    }

    private static string NameAmong(EstimatorSpec[] models, Setting item) =>
        models.Any(model => model.Name == item.Text)
            ? item.Text
            : throw item.Wrong($"names of the study's models: {Words.List(models.Select(model => model.Name))}");

    /// <summary>All models share one reading, and AIC compares them only on the same events.</summary>
    private static void ChooseScheme(SortedDictionary<string, string> data, EstimatorSpec[] models, Setting place, Action<string> note)
    {
        string[] wanted = [.. models.Select(model => ModelSpec.Parse(model.Spec).DefaultScheme).OfType<string>().Distinct()];
        if (data.ContainsKey("events") || wanted.Length == 0)
        {
            return;
        }

        data["events"] = wanted is [string only]
            ? only
            : throw place.Fault(
                $"these models are meant for different events: {Words.List(wanted)}. Choose one, as in events = \"{wanted[0]}\"."
            );
        note($"order books are read with events = \"{only}\", which some of the models are meant for.");
    }

    private static void CheckWindows(ReadOptions reading, Setting? to, Setting? testFrom, Setting? testTo)
    {
        if (reading.From >= reading.To)
        {
            throw to!.Wrong("a time after 'from'");
        }

        if (testTo is not null && (testFrom is null || testTo.Time <= testFrom.Time))
        {
            throw testTo.Wrong("a time after test-from, which starts the test window");
        }

        if (testFrom is not null && (testFrom.Time <= reading.From || (testTo is null && testFrom.Time >= reading.To)))
        {
            throw testFrom.Wrong("a time between 'from' and 'to', or end the test window with test-to");
        }

        if (testTo is not null && reading.To > testFrom!.Time)
        {
            throw to!.Wrong("a time no later than test-from, so that the test window is not fitted");
        }
    }
}
