namespace Hawkline.Models.Specs;

/// <summary>One exponential term of every kernel. A value that is given is held fixed.</summary>
internal sealed record TermSpec(double? Decay = null, double? Weight = null, DecaySharing Sharing = DecaySharing.None);
