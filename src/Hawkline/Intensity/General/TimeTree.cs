using Hawkline.Numerics;

namespace Hawkline.Intensity.General;

/// <summary>Rising times in nested boxes, each cut at the middle of its span, so that a burst soon has a box of its own.</summary>
internal sealed class TimeTree
{
    /// <summary>This many Chebyshev nodes stand in for a box's times.</summary>
    public const int Nodes = 12;

    public const int LeafTimes = 24;

    /// <summary>Below this depth boxes are cut by count, which bounds the depth whatever the times.</summary>
    private const int DeepestByTime = 64;

    public TimeTree(double[] times)
    {
        Times = times;
        List<TimeBox> boxes = times.Length == 0 ? [] : [Box(0, times.Length)];
        for (int index = 0, levelEnd = 1; index < boxes.Count; index++)
        {
            (Depth, levelEnd) = index == levelEnd ? (Depth + 1, boxes.Count) : (Depth, levelEnd);
            if (boxes[index] is { Count: > LeafTimes } box)
            {
                int found = Array.BinarySearch(times, box.First, box.Count, box.Low + (box.Width / 2));
                int middle =
                    Depth < DeepestByTime
                        ? Math.Clamp(found < 0 ? ~found : found, box.First + 1, box.End - 1)
                        : box.First + (box.Count / 2);
                boxes[index] = box with { Halves = boxes.Count };
                boxes.Add(Box(box.First, middle));
                boxes.Add(Box(middle, box.End));
            }
        }

        Boxes = [.. boxes];
    }

    public static Chebyshev Interpolation { get; } = new(Nodes);

    public double[] Times { get; }

    /// <summary>The first holds all the times. There are none if there are no times.</summary>
    public TimeBox[] Boxes { get; }

    public int Depth { get; }

    private TimeBox Box(int first, int end) => new(first, end, Times[first], Times[end - 1], 0);
}
