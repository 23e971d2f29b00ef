using Hawkline.Models.Specs;

namespace Hawkline.Estimation;

/// <summary>What an estimator knows about its fit that the scorer does not.</summary>
internal sealed record FitFacts(string Method, ModelSpec Spec, int Parameters, bool Converged, IReadOnlyList<string> Warnings);
