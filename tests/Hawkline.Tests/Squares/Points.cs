using Hawkline.Estimation;
using Hawkline.Estimation.Free;
using Hawkline.Estimation.Squares;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Kernels;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Squares;

/// <summary>Arbitrary points of a spec, on two episodes with ties, history and a halt.</summary>
internal static class Points
{
    public static EventSeries[] Episodes(int rows) => [Make.Awkward(rows, 1), Make.Awkward(rows / 3, 2, halt: false)];

    public static FreeIntensity[] Frees(string spec, EventSeries[] episodes) =>
        SquaresFit.Begin("ls", ModelSpec.Parse(spec), episodes, new FitOptions());

    public static SquaresData Data(FreeIntensity free) => new(free.Data, Check.Execution());

    public static TypeIntensity Any(FreeIntensity free)
    {
        (var random, double[] x) = (new RandomStream(free.Target), free.Start());
        foreach ((int at, Coordinate each) in free.Coordinates.Index())
        {
            double draw = 0.3 + random.NextDouble();
            x[at] = each.Of(
                free.Forms[each.Part] is not KernelTerm ? draw * (each.Start > 0 ? each.Start : 1)
                : each.Motion == Motion.Linear ? 0.2 * draw
                : free.Forms[each.Part].ParameterNames[each.Effects[0].Parameter] switch
                {
                    "decay" or "rate" => 8 * draw,
                    "shape" or "end" => 1.5 + draw,
                    "exponent" => draw,
                    _ => 0.2 * draw,
                }
            );
        }

        return free.Build(x);
    }

    /// <summary>The exact objective.</summary>
    public static double Value(FreeIntensity free, TypeIntensity intensity) =>
        new SquaresPass(Data(free), free.Target, Check.Execution())
            .Run(intensity, decays: false, impacts: false)
            .At(intensity, free.Target)
            .Value;

    /// <summary>The intensity with one parameter, counted over all its parts, moved.</summary>
    public static TypeIntensity Moved(TypeIntensity intensity, int parameter, double by)
    {
        int[] places = PartPlaces.Of(intensity);
        return TypeIntensity.Of(
            intensity.Type,
            [
                .. intensity.Parts.Select(
                    (part, index) =>
                        part.Rebuilt([.. part.ParameterValues.Select((value, at) => places[index] + at == parameter ? value + by : value)])
                ),
            ]
        );
    }

    /// <summary>The parameters, counted over all the parts, that the spec leaves free.</summary>
    public static int[] Free(FreeIntensity free, TypeIntensity intensity) =>
        [
            .. free
                .Coordinates.SelectMany(each => each.Effects)
                .Select(effect => PartPlaces.Of(intensity)[effect.Part] + effect.Parameter)
                .Distinct(),
        ];
}
