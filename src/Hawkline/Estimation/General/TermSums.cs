namespace Hawkline.Estimation.General;

/// <summary>What a term of weight 1 adds at each event and over each span, with the derivatives that its coordinates need.</summary>
/// <param name="Key">The shape's values, the delay, and the impact's values.</param>
/// <param name="Width">The channels for each event or span: the value, the shape's derivatives, and then the impact's.</param>
/// <param name="AtEvents">Event by event.</param>
/// <param name="OverSpans">Span by span.</param>
internal sealed record TermSums(double[] Key, int Width, double[] AtEvents, double[] OverSpans);
