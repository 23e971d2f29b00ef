using Hawkline.Models.Specs;

namespace Hawkline.Estimation;

/// <summary>One kernel term of a target: its source type, its state or −1, and which of the spec's terms it is.</summary>
internal sealed record TermSlot(int Source, int State, int Index, TermSpec Spec);
