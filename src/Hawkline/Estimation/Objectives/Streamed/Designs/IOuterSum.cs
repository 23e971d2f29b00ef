using Hawkline.Estimation.Objectives.Streamed.Steps;

namespace Hawkline.Estimation.Objectives.Streamed.Designs;

/// <summary>Gathers Σ weight × X X′ over steps.</summary>
internal interface IOuterSum
{
    /// <summary>Adds steps of a block, which are in rising order and may repeat. No weight is negative.</summary>
    void Add(StepBlock block, ReadOnlySpan<ushort> steps, ReadOnlySpan<double> weights);

    /// <summary>Writes the whole sum, by variable, into the top left of a matrix of this width, and starts again from zero.</summary>
    void MoveTo(double[] matrix, int width);
}
