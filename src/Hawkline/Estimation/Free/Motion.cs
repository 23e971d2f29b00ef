namespace Hawkline.Estimation.Free;

/// <summary>How the intensity changes with a <see cref="Coordinate"/>.</summary>
internal enum Motion
{
    /// <summary>A rate or a weight. The intensity is linear in all of these together.</summary>
    Linear,

    /// <summary>It has two derivatives.</summary>
    Smooth,

    /// <summary>It moves a corner of a density, so only its first derivative is of use.</summary>
    Kinked,

    /// <summary>It moves a jump of a density, so no derivative is of use.</summary>
    Jump,
}
