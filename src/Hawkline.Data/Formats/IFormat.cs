using Hawkline.Data.Sources;

namespace Hawkline.Data.Formats;

/// <summary>A format that files are recognised as, and read in. Each has a folder of its own, and a line in <c>KnownFormats</c>.</summary>
internal interface IFormat
{
    /// <summary>How sure it is that the file has this format and how to read it, or null if the file has another.</summary>
    Recognition? Recognise(FileHead file);

    /// <summary>The input, where names leave no doubt. That saves a look inside, which in a solid archive unpacks all before it.</summary>
    Input? RecogniseByName(Source source) => null;
}
