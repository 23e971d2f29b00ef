using Hawkline.Data.Sources;
using Hawkline.Data.Tables;

namespace Hawkline.Data.Formats.Generic;

/// <summary>An event table, which is what a file is when no other format claims it. Its prices make it trades if quotes come too.</summary>
internal sealed class TableFormat : IFormat
{
    public Recognition? Recognise(FileHead file)
    {
        Source source = file.Source;
        return new(Confidence.Fallback, () => new Input(InputKind.Table, [source], (_, reading) => TableReader.Read(source, reading)))
        {
            Layout =
                file.LayoutIfPaired is { OrderColumn: null, IsMixed: false } layout
                && (!layout.HasOwnTypes || layout.IsNamedSo || layout.SideRole is not null)
                    ? layout
                    : null,
        };
    }
}
