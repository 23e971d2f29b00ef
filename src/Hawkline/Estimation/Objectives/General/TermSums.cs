namespace Hawkline.Estimation.Objectives.General;

/// <summary>What a term of weight 1 adds at each event and over each span, with the derivatives that its coordinates need.</summary>
/// <param name="Key">The shape's values, the delay, and the impact's values.</param>
/// <param name="Width">The channels for each event or span: the value, the shape's derivatives, and then the impact's.</param>
/// <param name="AtEvents">Event by event.</param>
/// <param name="OverSpans">Span by span.</param>
internal sealed record TermSums(double[] Key, int Width, double[] AtEvents, double[] OverSpans)
{
    /// <summary>One channel, as sums of its own.</summary>
    public TermSums Only(int channel) => new(Key, 1, Pick(AtEvents, channel), Pick(OverSpans, channel));

    private double[] Pick(double[] all, int channel)
    {
        double[] picked = new double[all.Length / Width];
        for (int at = 0; at < picked.Length; at++)
        {
            picked[at] = all[(at * Width) + channel];
        }

        return picked;
    }
}
