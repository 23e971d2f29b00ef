namespace Hawkline.Data.Formats;

/// <summary>How strong the evidence is that a file has a format. A message names a format only from <see cref="Likely"/> up.</summary>
internal enum Confidence
{
    /// <summary>Nothing speaks against it.</summary>
    Fallback,

    /// <summary>It has usual names of columns, or rows of the right shape, as files of other kinds may.</summary>
    Possible,

    /// <summary>It has columns or rows that are peculiar to the format.</summary>
    Likely,

    /// <summary>It has the format's signature, so no other format is asked.</summary>
    Certain,
}
