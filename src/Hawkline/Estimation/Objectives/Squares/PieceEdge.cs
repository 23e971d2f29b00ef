using System.Runtime.InteropServices;
using Hawkline.Events;

namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>The start or the end of one of the <see cref="BaselinePieces"/>, and the entries since the previous edge.</summary>
/// <param name="Episode">Its episode.</param>
/// <param name="Time">Its time.</param>
/// <param name="Label">The piece's label.</param>
/// <param name="First">The first of those entries of the channels.</param>
/// <param name="End">The one after the last.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct PieceEdge(int Episode, double Time, int Label, int First, int End)
{
    /// <summary>Whether it ends its piece, so that the entries before it are scored.</summary>
    public bool IsEnd { get; private init; }

    /// <summary>Whether it is an end of an observation interval, so that no other piece adjoins it.</summary>
    public bool IsOuter { get; private init; }

    public bool OpensEpisode { get; private init; }

    /// <summary>All the edges, episode by episode and in time order.</summary>
    public static IEnumerable<PieceEdge> Of(Channels channels, BaselinePieces all)
    {
        for (int episode = 0; episode < all.Of.Length; episode++)
        {
            (Interval Span, int Label)[] pieces = all.Of[episode];
            for (int index = 0, passed = 0; index < pieces.Length; index++)
            {
                (Interval span, int label) = pieces[index];
                bool apart = index == 0 || pieces[index - 1].Span.EndRow != span.FirstRow;
                int start = apart ? channels.EntryAt(episode, span.FirstRow) : passed;
                yield return new(episode, span.From, label, passed, start) { IsOuter = apart, OpensEpisode = index == 0 };
                passed = channels.EntryAt(episode, span.EndRow);
                apart = index + 1 == pieces.Length || pieces[index + 1].Span.FirstRow != span.EndRow;
                yield return new(episode, span.To, label, start, passed) { IsOuter = apart, IsEnd = true };
            }
        }
    }
}
