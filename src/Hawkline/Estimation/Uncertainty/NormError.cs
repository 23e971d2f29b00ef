using Hawkline.Diagnostics;

namespace Hawkline.Estimation.Uncertainty;

/// <summary>The standard error of a kernel's norm up to a lag, as a share of that norm. NaN if it is not identified.</summary>
internal delegate double NormError(KernelKey kernel, double lag);
