using Hawkline.Models;

namespace Hawkline.Estimation.Solvers.Aslsd;

/// <summary>One parameter of a part, and its value at each step.</summary>
internal sealed record ParameterPath(ModelPart Part, int Parameter, Func<int, double> At);
