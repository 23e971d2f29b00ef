namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>What <see cref="ExpPass"/> needs to know of its features. Places count each feature's orders in turn.</summary>
internal interface IExpFeatures
{
    /// <summary>Moves to the next edge, and writes the value there at each place.</summary>
    void MoveTo(in PieceEdge edge, Span<double> values);

    /// <summary>After the last edge, the sum over a channel's scored events of weight × the value at a place.</summary>
    double Seen(int channel, int place);
}
