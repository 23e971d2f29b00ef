namespace Hawkline.Data.Formats.Databento;

/// <summary>Databento's records, as DBN or as a table.</summary>
internal interface IDatabentoFile : IDisposable
{
    /// <summary>Reads the next record, or returns false at the end.</summary>
    bool TryRead(out DatabentoRecord record);

    /// <summary>A complaint about the last record.</summary>
    InputException Fault(string problem);
}
