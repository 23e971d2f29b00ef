namespace Hawkline.Models.Specs;

/// <summary>Which kernels use one fitted decay for a term.</summary>
internal enum DecaySharing
{
    /// <summary>Each target, source and state has its own.</summary>
    None,

    /// <summary>All sources and states of one target.</summary>
    PerTarget,

    /// <summary>The whole model.</summary>
    All,
}
