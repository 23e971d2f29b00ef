namespace Hawkline.Estimation;

/// <summary>Which bound on the coefficients is chosen by penalised likelihood.</summary>
internal enum ChosenBound
{
    None,
    Each,
    Sum,
}
