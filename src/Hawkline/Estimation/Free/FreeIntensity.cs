using Hawkline.Diagnostics;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Models.Specs;

namespace Hawkline.Estimation.Free;

/// <summary>
/// What a spec leaves free in one target's intensity, as a vector of bounded coordinates, for any optimiser. The parts are numbered as
/// in <see cref="TypeIntensity.Parts"/>: the baseline, a term for each slot, the impacts, and the factor.
/// </summary>
internal sealed class FreeIntensity
{
    private readonly ModelPart[] _forms;
    private readonly (int Coordinate, Effect Effect)[][] _effects;

    /// <summary>For each part, its held values, and zero for the others.</summary>
    private readonly double[][] _held;

    /// <param name="data">The spec and its data.</param>
    /// <param name="target">The type.</param>
    /// <param name="factor">Needed if the spec has a factor. All targets can share it.</param>
    public FreeIntensity(FitData data, int target, FreeFactor? factor = null)
    {
        (Data, Target, Factor, Slots) = (data, target, factor, data.SlotsOf(target));
        (Baseline baseline, Coordinate[] ofBaseline) = FreeBaseline.Of(data, target);
        (KernelTerm[] terms, List<Coordinate> ofTerms) = FreeTerms.Of(data, Slots);
        (Impact Form, Coordinate[] Coordinates)[] impacts =
        [
            .. Slots
                .Where(_ => data.Spec.Marks is not null)
                .Select(slot => slot.Source)
                .Distinct()
                .Select((source, index) => FreeImpact.Of(data, source, 1 + terms.Length + index)),
        ];
        _forms = [baseline, .. terms, .. impacts.Select(impact => impact.Form), .. factor is null ? [] : new ModelPart[] { factor.Form }];
        Coordinates = [.. ofBaseline, .. ofTerms, .. impacts.SelectMany(impact => impact.Coordinates)];
        FactorStart = Coordinates.Length;
        Coordinates = [.. Coordinates, .. factor?.Coordinates(target, _forms.Length - 1) ?? []];
        var effects = Coordinates
            .SelectMany((each, index) => each.Effects.Select(effect => (index, effect)))
            .ToLookup(each => each.effect.Part);
        _effects = [.. _forms.Select((_, part) => effects[part].OrderBy(each => each.effect.Parameter).ToArray())];
        _held = Array.ConvertAll(_forms, form => form.ParameterValues.ToArray());
        foreach (Effect effect in Coordinates.SelectMany(coordinate => coordinate.Effects))
        {
            _held[effect.Part][effect.Parameter] = 0;
        }
    }

    public FitData Data { get; }

    public int Target { get; }

    public TermSlot[] Slots { get; }

    public FreeFactor? Factor { get; }

    public Coordinate[] Coordinates { get; }

    /// <summary>The factor's coordinates come last, from this one on.</summary>
    public int FactorStart { get; }

    public int Size => Coordinates.Length;

    /// <summary>The number of free parameters, which the spec and the labels decide.</summary>
    public int Parameters => Coordinates.Count(coordinate => !coordinate.IsGauge) - (Factor?.Redundant ?? 0);

    /// <summary>Each part with the right kind, names and held values.</summary>
    public IReadOnlyList<ModelPart> Forms => _forms;

    /// <summary>The mean rate, no excitation, and no effect of marks or of the book.</summary>
    public double[] Start() => Array.ConvertAll(Coordinates, coordinate => coordinate.Start);

    /// <summary>The coordinates that move a part, with what each does to it, in the order of its parameters.</summary>
    public (int Coordinate, Effect Effect)[] EffectsOn(int part) => _effects[part];

    /// <summary>What messages call a term's kernel.</summary>
    public string NameOf(int slot) =>
        new KernelKey(Data.Types[Target], Data.Types[Slots[slot].Source], Data.StateNames.ElementAtOrDefault(Slots[slot].State)).ToString();

    /// <summary>The part that holds a term's impact, or null.</summary>
    public int? ImpactPart(int slot) =>
        Array.FindIndex(_forms, form => (form as Impact)?.Source == Data.Types[Slots[slot].Source]) is >= 0 and int part ? part : null;

    /// <summary>A part's parameters, with the columns of an exponential factor still centred.</summary>
    public double[] Values(int part, ReadOnlySpan<double> x)
    {
        double[] values = [.. _held[part]];
        foreach ((int coordinate, Effect effect) in _effects[part])
        {
            values[effect.Parameter] += effect.Slope * Coordinates[coordinate].ValueAt(x[coordinate]);
        }

        return values;
    }

    /// <summary>The part of those values, or null if they make none, as when a start has passed its end.</summary>
    public ModelPart? Part(int part, ReadOnlySpan<double> x)
    {
        double[] values = Values(part, x);
        return _forms[part] is not KernelTerm form ? _forms[part].Rebuilt(values)
            : form.Shape.Values.SequenceEqual(values[1..^1]) ? form.Rebuilt(values)
            : form.Shape.Family.TryCreate(values[1..^1]) is { } shape
                ? new KernelTerm(form.Source, values[0], shape, form.State, values[^1])
            : null;
    }

    /// <summary>Adds a gradient in a part's parameters to one in the coordinates.</summary>
    public void Pull(int part, ReadOnlySpan<double> x, ReadOnlySpan<double> ofPart, Span<double> gradient)
    {
        foreach ((int coordinate, Effect effect) in _effects[part])
        {
            gradient[coordinate] += ofPart[effect.Parameter] * effect.Slope * Coordinates[coordinate].SlopeAt(x[coordinate]);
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

    /// <summary>Lists free terms that could change places from the fastest to the slowest.</summary>
    public void Sort(double[] x)
    {
        foreach (
            IGrouping<TermSlot, int> alike in Enumerable
                .Range(0, Slots.Length)
                .Where(slot => Slots[slot].Spec.Sharing == DecaySharing.None)
                .GroupBy(slot => Slots[slot] with { Index = 0 })
        )
        {
            KernelTerm[] sorted =
            [
                .. alike.Select(slot => (KernelTerm)Part(1 + slot, x)!).OrderBy(term => term.Delay + term.Shape.TimeScale),
            ];
            foreach ((int slot, KernelTerm term) in alike.Zip(sorted).Where(_ => sorted.Length > 1))
            {
                Set(1 + slot, term.ParameterValues, x);
            }
        }
    }

    /// <summary>Multiplies the baseline and every free weight.</summary>
    public void Rescale(Span<double> x, double by)
    {
        for (int index = 0; index < Size; index++)
        {
            x[index] = Coordinates[index].Motion == Motion.Linear ? Coordinates[index].Of(by * x[index]) : x[index];
        }
    }

    /// <summary>The intensity as the model file has it, where a perceptron keeps its centres only if it must.</summary>
    public TypeIntensity BuildForFile(ReadOnlySpan<double> x)
    {
        TypeIntensity built = Build(x);
        return new TypeIntensity(
            built.Type,
            built.Baseline,
            built.Kernels.Select(term =>
                term.WithValues([FreeImpact.WeightScale(built.ImpactOf(term.Source)) * term.Weight, .. term.ParameterValues.Skip(1)])
            ),
            built.Factor,
            built.Impacts.Select(impact => FreeImpact.Uncentred(impact) ?? impact)
        );
    }

    /// <summary>The intensity, with the centres of its perceptrons.</summary>
    public TypeIntensity Build(ReadOnlySpan<double> x)
    {
        (double[] scaled, double scale) = ([.. x], Factor?.Scale(x[FactorStart..]) ?? 1);
        for (int index = 0; index < Size; index++)
        {
            scaled[index] *= Coordinates[index].Motion == Motion.Linear ? scale : 1;
        }

        ModelPart[] parts = [.. _forms.Select((_, part) => Part(part, scaled)!)];
        parts[^1] = Factor?.InFile((Models.Factors.Factor)parts[^1]) ?? parts[^1];
        if (parts[0] is CosineBaseline cosine)
        {
            parts[0] = new CosineBaseline(cosine.Floor, cosine.Amplitude, cosine.Frequency, Math.IEEERemainder(cosine.Phase, Math.Tau));
        }

        return TypeIntensity.Of(Data.Types[Target], parts);
    }
}
