using Hawkline.Diagnostics;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Models.Parameters;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Parameters;

/// <summary>
/// The map between one target's intensity and the vector of bounded coordinates that every objective and solver works on. The parts
/// are numbered as in <see cref="TypeIntensity.Parts"/>: the baseline, a term for each slot, the impacts, a link, and the factor.
/// </summary>
internal sealed class ParameterMap
{
    /// <summary>A fitted softplus's scale is at least this share of the type's mean rate. There it is as good as a relu.</summary>
    private const double LeastScale = 1e-6;

    private readonly ModelPart[] _forms;
    private readonly (int Coordinate, Effect Effect)[][] _effects;

    /// <summary>For each part, its held values, and zero for the others.</summary>
    private readonly double[][] _held;

    /// <summary>The source type of each impact.</summary>
    private readonly int[] _markedSources;

    public ParameterMap(FitData data, int target)
    {
        (Data, Target, Slots) = (data, target, data.SlotsOf(target));
        (Baseline baseline, Coordinate[] ofBaseline) = data.Baseline.For(target);
        (KernelTerm[] terms, List<Coordinate> ofTerms) = TermCoordinates.Of(data, target, Slots);
        (List<ModelPart> forms, List<Coordinate> coordinates) = ([baseline, .. terms], [.. ofBaseline, .. ofTerms]);
        _markedSources = data.Impacts.Length == 0 ? [] : [.. Slots.Select(slot => slot.Source).Distinct()];
        foreach (int source in _markedSources)
        {
            bool hasEvents = Slots.Any(slot => slot.Source == source && data.HasEvents(slot));
            coordinates.AddRange(
                data.Impacts[source].Coordinates.Select(each => (hasEvents ? each : each with { IsUnreached = true }).InPart(forms.Count))
            );
            forms.Add(data.Impacts[source].Form);
        }

        if (data.Spec.Link is { } link)
        {
            double least = LeastScale * Math.Max(Events, PartData.FewestEvents) / data.Scales.ObservedTime;
            if (link is { Kind: "softplus", Value: null })
            {
                ScaleCoordinate = coordinates.Count;
                coordinates.Add(
                    new Coordinate(Smoothness.Linear, least, Events > 0 ? double.PositiveInfinity : least, least, new Effect(0)).InPart(
                        forms.Count
                    )
                );
            }

            LinkPart = forms.Count;
            forms.Add(link.Kind == Link.Relu.Kind ? Link.Relu : Link.Softplus(link.Value ?? least));
        }

        FactorStart = coordinates.Count;
        if (Factor is not null)
        {
            coordinates.AddRange(Factor.CoordinatesOf(target).Select(each => each.InPart(forms.Count)));
            forms.Add(Factor.Form);
        }

        (_forms, Coordinates) = ([.. forms], [.. coordinates]);
        _held = Array.ConvertAll(_forms, form => form.ParameterValues.ToArray());
        List<(int Coordinate, Effect Effect)>[] effects = Array.ConvertAll(_forms, _ => new List<(int, Effect)>());
        for (int index = 0; index < Size; index++)
        {
            foreach (Effect effect in Coordinates[index].Effects)
            {
                List<(int Coordinate, Effect Effect)> ofPart = effects[effect.Part];
                ofPart.Insert(ofPart.FindLastIndex(each => each.Effect.Parameter <= effect.Parameter) + 1, (index, effect));
                _held[effect.Part][effect.Parameter] = 0;
            }
        }

        _effects = Array.ConvertAll(effects, list => list.ToArray());
    }

    public FitData Data { get; }

    public int Target { get; }

    public TermSlot[] Slots { get; }

    public FactorParameters? Factor => Data.Factor;

    public Coordinate[] Coordinates { get; }

    /// <summary>The factor's coordinates come last, from this one on.</summary>
    public int FactorStart { get; }

    /// <summary>
    /// The coordinate of a softplus's scale, or −1. The intensity is homogeneous in it, the rates and the weights together.
    /// </summary>
    public int ScaleCoordinate { get; } = -1;

    /// <summary>The link's place among the parts, if the spec has one.</summary>
    public int? LinkPart { get; }

    public int Size => Coordinates.Length;

    /// <summary>The target's scored events.</summary>
    public int Events => Data.Counts[Target];

    /// <summary>Each part with the right kind, names and held values.</summary>
    public IReadOnlyList<ModelPart> Forms => _forms;

    /// <summary>Where each part of an intensity starts among all its parts' parameters in turn, and last their number.</summary>
    public static int[] Offsets(TypeIntensity intensity)
    {
        int offset = 0;
        return [0, .. intensity.Parts.Select(part => offset += part.ParameterValues.Count)];
    }

    /// <summary>The mean rate, no excitation, and no effect of marks or of the book.</summary>
    public double[] Start() => Array.ConvertAll(Coordinates, coordinate => coordinate.Start);

    /// <summary>The coordinates that move a part, with what each does to it, in the order of its parameters.</summary>
    public (int Coordinate, Effect Effect)[] EffectsOn(int part) => _effects[part];

    /// <summary>The coordinate of one of a term's parameters, of which the weight is the first. It is −1 if the spec holds that.</summary>
    public int CoordinateOf(int slot, int parameter) =>
        Array.Find(_effects[1 + slot], each => each.Effect.Parameter == parameter) is { Effect.Part: > 0 } found ? found.Coordinate : -1;

    public double Weight(int slot, ReadOnlySpan<double> x) => Slots[slot].Spec.Weight ?? x[CoordinateOf(slot, 0)];

    /// <summary>The link to evaluate. At its least scale a softplus is taken for a relu, which needs no quadrature.</summary>
    public Link LinkAt(ReadOnlySpan<double> x) =>
        LinkPart is not { } part ? Link.Identity
        : HasLeastScale(x) ? Link.Relu
        : (Link)Part(part, x)!;

    public bool HasLeastScale(ReadOnlySpan<double> x) => ScaleCoordinate >= 0 && x[ScaleCoordinate] <= Coordinates[ScaleCoordinate].Low;

    /// <summary>What messages call a term's kernel.</summary>
    public string NameOf(int slot) =>
        new KernelKey(Data.Types[Target], Data.Types[Slots[slot].Source], Data.StateNames.ElementAtOrDefault(Slots[slot].State)).ToString();

    /// <summary>The part that holds a term's impact, or null.</summary>
    public int? ImpactPart(int slot) => Array.IndexOf(_markedSources, Slots[slot].Source) is >= 0 and int at ? 1 + Slots.Length + at : null;

    /// <summary>The parts that multiply a baseline, a term or a link's scale: the factor, and a term's impact.</summary>
    public IEnumerable<int> MultipliersOf(int part) =>
        new[] { Factor is null ? null : _forms.Length - 1, part > 0 && part <= Slots.Length ? ImpactPart(part - 1) : null }.OfType<int>();

    public double[] Values(int part, ReadOnlySpan<double> x)
    {
        double[] values = [.. _held[part]];
        foreach ((int coordinate, Effect effect) in _effects[part])
        {
            values[effect.Parameter] += effect.Multiplier * Coordinates[coordinate].ValueAt(x[coordinate]);
        }

        return values;
    }

    /// <summary>The part at a point, or null if its values make none, as when a start has passed its end.</summary>
    public ModelPart? Part(int part, ReadOnlySpan<double> x)
    {
        double[] values = Values(part, x);
        return _forms[part] is not KernelTerm form ? _forms[part].Rebuilt(values)
            : form.Shape.Values.SequenceEqual(values[1..^1]) ? form.Rebuilt(values)
            : form.Shape.Family.TryCreate(values[1..^1]) is { } shape
                ? new KernelTerm(form.Source, values[0], shape, form.State, values[^1])
            : null;
    }

    /// <summary>The chain rule: adds a gradient in a part's parameters to one in the coordinates.</summary>
    public void AddGradient(int part, ReadOnlySpan<double> x, ReadOnlySpan<double> ofPart, Span<double> gradient)
    {
        foreach ((int coordinate, Effect effect) in _effects[part])
        {
            gradient[coordinate] += ofPart[effect.Parameter] * effect.Multiplier * Coordinates[coordinate].DerivativeAt(x[coordinate]);
        }
    }

    /// <summary>Moves a term's or an impact's coordinates to these parameters, or as near as their bounds allow.</summary>
    public void Set(int part, IReadOnlyList<double> values, Span<double> x)
    {
        foreach ((int coordinate, Effect effect) in _effects[part])
        {
            x[coordinate] = Coordinates[coordinate].Of(values[effect.Parameter]);
        }
    }

    /// <summary>Lists the terms that could change places from the fastest to the slowest.</summary>
    public void Sort(double[] x)
    {
        double[] before = [.. x];
        double Lag(int slot) => Part(1 + slot, before) is KernelTerm term ? term.Delay + term.Shape.TimeScale : 0;
        IEnumerable<int> free = Enumerable.Range(0, Slots.Length).Where(slot => !Slots[slot].Spec.IsFixedShape);
        foreach (IGrouping<TermSlot, int> alike in free.GroupBy(slot => Slots[slot] with { Index = 0 }))
        {
            foreach ((int place, int slot) in alike.Zip(alike.OrderBy(Lag)))
            {
                for (int at = 0; at < _effects[1 + slot].Length; at++)
                {
                    x[_effects[1 + place][at].Coordinate] = before[_effects[1 + slot][at].Coordinate];
                }
            }
        }
    }

    /// <summary>Multiplies the baseline and every free weight.</summary>
    public void Rescale(Span<double> x, double by)
    {
        for (int index = 0; index < Size; index++)
        {
            x[index] = Coordinates[index].IsLinear ? Coordinates[index].Clamp(by * x[index]) : x[index];
        }
    }

    /// <summary>
    /// Puts the factor in its standard form, with a mean of 1 if nothing else fixes its scale. The intensity stays as it is.
    /// </summary>
    public void Normalise(double[] x)
    {
        Factor?.Standardise(x.AsSpan(FactorStart));
        foreach ((int offset, double[] means) in Factor?.HeldMeans ?? [])
        {
            int first = FactorStart + offset;
            double mean = Spans.Dot(means, x.AsSpan(first));
            for (int index = 0; index < Size && mean > 0; index++)
            {
                Coordinate each = Coordinates[index];
                double by =
                    index >= first && index < first + means.Length ? 1 / mean
                    : each.IsLinear ? mean
                    : 1;
                x[index] = x[index] > each.Low ? each.Clamp(by * x[index]) : x[index];
            }
        }
    }

    /// <summary>The intensity at a point, with the centres of the fit.</summary>
    public TypeIntensity Build(double[] x) => TypeIntensity.Of(Data.Types[Target], [.. _forms.Select((_, part) => Part(part, x)!)]);

    /// <summary>Each part as the model file has it. The scale of a baseline or a term is what it has been multiplied by.</summary>
    public FileForm[] FileForms(double[] x)
    {
        var forms = new FileForm[_forms.Length];
        foreach (int part in Enumerable.Range(0, forms.Length).Where(part => _forms[part] is Impact or Models.Factors.Factor))
        {
            forms[part] = Part(part, x) is Impact impact
                ? Data.Impacts[_markedSources[part - 1 - Slots.Length]].ForFile(impact)
                : Factor!.ForFile((Factor)Part(part, x)!);
        }

        double[] scaled = [.. x];
        foreach (int part in Enumerable.Range(0, forms.Length).Where(part => part <= Slots.Length || part == LinkPart))
        {
            double scale = MultipliersOf(part).Aggregate(1.0, (product, multiplier) => product * forms[multiplier].Scale);
            foreach ((int index, _) in _effects[part])
            {
                scaled[index] = x[index] * (Coordinates[index].IsLinear ? scale : 1);
            }

            forms[part] = new FileForm(part == 0 ? ((Baseline)Part(0, scaled)!).Standardised() : Part(part, scaled)!, scale);
        }

        return forms;
    }

    /// <summary>The intensity as the model file has it.</summary>
    public TypeIntensity BuildForFile(double[] x) =>
        TypeIntensity.Of(Data.Types[Target], Array.ConvertAll(FileForms(x), form => form.Part));
}
