using Hawkline.Models.Parameters;

namespace Hawkline.Models.Factors;

/// <summary>
/// A spec's factor on some data, as a function of a target's coordinates. Only the product of the factor and the linear predictor is
/// identified, so each kind also says how it fixes the scale.
/// </summary>
internal abstract class FactorParameters
{
    /// <summary>A factor with the right kind and names.</summary>
    public abstract Factor Form { get; }

    /// <summary>
    /// Where no single coordinate fixes the scale, each one's mean feature over the rows. The mean factor is then held at 1.
    /// </summary>
    public virtual double[]? Means => null;

    /// <summary>Each run of coordinates whose mean factor is held at 1, from its first. A product has one for each such member.</summary>
    public virtual IEnumerable<(int First, double[] Means)> HeldMeans => Means is { } means ? [(0, means)] : [];

    /// <summary>How many directions of the free coordinates leave the intensity as it is.</summary>
    public virtual int Redundant => 0;

    /// <summary>Whether it meets a floor, where its gradient jumps.</summary>
    public virtual bool HasKinks => false;

    public abstract Coordinate[] CoordinatesOf(int type);

    /// <summary>A fitted factor as the model file has it.</summary>
    public virtual FileForm ForFile(Factor fitted) => new(fitted);

    /// <summary>Moves to the standard one of several points that give the same factor.</summary>
    public virtual void Standardise(Span<double> x) { }

    /// <summary>
    /// Moves the coordinates to a saved factor of the same kind, divided by a constant that gives it this fit's scale.
    /// </summary>
    /// <returns>That constant, by which the saved rates and weights must be multiplied.</returns>
    public abstract double StartFrom(Factor saved, int type, Span<double> x);

    /// <summary>The same for a saved factor of any kind. Only a member of the same kind is of use.</summary>
    public virtual double StartFromAny(Factor saved, int type, Span<double> x) =>
        PartProduct.Match([Form], saved.Members, factor => factor.Kind) is [{ } match] ? StartFrom(match, type, x) : 1;

    /// <summary>What a reader should know about the data behind the factor, and about each target's fitted coordinates.</summary>
    public virtual IEnumerable<string> Warnings(IReadOnlyList<double[]> fitted) => [];
}

/// <summary>The parameters of a factor whose rows are in memory, so that it can be evaluated at any of them.</summary>
internal abstract class RowFactorParameters : FactorParameters
{
    /// <summary>For a log-linear factor of numbers: each episode's features, row by row.</summary>
    public virtual double[][]? Numbers => null;

    /// <summary>For a log-linear factor of labels: each row's label, whose feature is 1 while the others are 0.</summary>
    public virtual short[][]? Labels => null;

    /// <summary>The factor while a row holds.</summary>
    public abstract double At(int episode, int row, ReadOnlySpan<double> x);

    /// <summary>Adds scale × the gradient of the factor, whose value there is given.</summary>
    public abstract void AddGradient(int episode, int row, ReadOnlySpan<double> x, double factor, double scale, Span<double> gradient);

    /// <summary>
    /// Divides the coordinates of a linear factor by a constant, if that is above zero, and returns what they were divided by.
    /// </summary>
    protected static double Normalise(Span<double> x, double constant)
    {
        foreach (ref double value in x)
        {
            value /= constant > 0 ? constant : 1;
        }

        return constant > 0 ? constant : 1;
    }

    /// <summary>The mean over the windows' rows of a linear factor's features, which are its gradient.</summary>
    protected double[] MeanFeatures(PartData data)
    {
        double[] means = new double[CoordinatesOf(0).Length];
        double rows = data.Episodes.Sum(episode => (double)PartData.RowsInWindow(episode).Count());
        foreach (
            (int episode, int row) in data.Episodes.SelectMany(
                (series, episode) => PartData.RowsInWindow(series).Select(row => (episode, row))
            )
        )
        {
            AddGradient(episode, row, [], factor: 1, 1 / rows, means);
        }

        return means;
    }
}
