namespace Hawkline.Data;

/// <summary>What stands between a number's whole part and its fraction. The other mark may group thousands.</summary>
public enum DecimalMark
{
    /// <summary>As in 1,234.5.</summary>
    Point,

    /// <summary>As in 1.234,5.</summary>
    Comma,
}
