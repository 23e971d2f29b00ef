namespace Hawkline.Intensity;

/// <summary>How many derivatives a pass works out.</summary>
internal enum Derivatives
{
    First,
    Second,
}
