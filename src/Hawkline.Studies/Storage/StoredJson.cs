using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Hawkline.Studies.Definition;
using Hawkline.Summaries;
using Hawkline.Text;

namespace Hawkline.Studies.Storage;

/// <summary>
/// The JSON files of a study folder. Their keys are the records' property names. Unknown keys are passed over, so a later release
/// may add ones that have a default; it may not rename or remove any.
/// </summary>
[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Metadata,
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(StudyDefinition))]
[JsonSerializable(typeof(Submission))]
[JsonSerializable(typeof(Timing))]
[JsonSerializable(typeof(Result<FittedDay>))]
[JsonSerializable(typeof(Result<ScoreDigest>))]
[JsonSerializable(typeof(Result<BranchingDigest>))]
internal sealed partial class StoredJson : JsonSerializerContext
{
    /// <summary>Null if the file is missing, or was cut short by a machine that lost power.</summary>
    public static T? Read<T>(string path)
        where T : class
    {
        try
        {
            return File.Exists(path) ? JsonSerializer.Deserialize(File.ReadAllBytes(path), Shape<T>()) : null;
        }
        catch (Exception fault) when (fault is JsonException or FileNotFoundException)
        {
            return null;
        }
    }

    public static void Write<T>(string path, T value)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        TextFiles.WriteBytes(path, stream => JsonSerializer.Serialize(stream, value, Shape<T>()));
    }

    private static JsonTypeInfo<T> Shape<T>() => (JsonTypeInfo<T>)Default.GetTypeInfo(typeof(T))!;
}
