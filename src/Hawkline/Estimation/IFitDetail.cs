namespace Hawkline.Estimation;

/// <summary>
/// What one method found on its way, such as the path of a stochastic fit. Reports show it; the model file leaves it out.
/// </summary>
internal interface IFitDetail;
