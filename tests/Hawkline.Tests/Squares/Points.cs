using Hawkline.Estimation.Objectives.Squares;
using Hawkline.Estimation.Parameters;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Kernels;
using Hawkline.Models.Parameters;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Squares;

/// <summary>Arbitrary points of a spec, on two episodes with ties, history and a halt.</summary>
internal static class Points
{
    public static EventSeries[] Episodes(int rows) => [Make.Awkward(rows, 1), Make.Awkward(rows / 3, 2, halt: false)];

    public static ParameterMap[] Maps(string spec, EventSeries[] episodes) =>
        new FitData(ModelSpec.Parse(spec), episodes) is var data ? [.. data.Types.Select((_, type) => new ParameterMap(data, type))] : [];

    public static SquaresData Data(ParameterMap map) => new(map.Data, Check.Execution());

    public static TypeIntensity Any(ParameterMap map)
    {
        (var random, double[] x) = (new RandomStream(map.Target), map.Start());
        foreach ((int at, Coordinate each) in map.Coordinates.Index())
        {
            double draw = 0.3 + random.NextDouble();
            x[at] = each.Of(
                map.Forms[each.Part] is not KernelTerm ? draw * (each.Start > 0 ? each.Start : 1)
                : each.Smoothness == Smoothness.Linear ? 0.2 * draw
                : map.Forms[each.Part].ParameterNames[each.Effects[0].Parameter] switch
                {
                    "decay" or "rate" => 8 * draw,
                    "shape" or "end" => 1.5 + draw,
                    "exponent" => draw,
                    _ => 0.2 * draw,
                }
            );
        }

        return map.Build(x);
    }

    /// <summary>The exact objective.</summary>
    public static double Value(ParameterMap map, TypeIntensity intensity) =>
        new SquaresPass(Data(map), map.Target, Check.Execution())
            .Run(intensity, decays: false, impacts: false)
            .At(intensity, map.Target)
            .Value;

    /// <summary>The intensity with one parameter, counted over all its parts, moved.</summary>
    public static TypeIntensity Moved(TypeIntensity intensity, int parameter, double by)
    {
        int[] places = ParameterMap.Offsets(intensity);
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
    public static int[] Map(ParameterMap map, TypeIntensity intensity) =>
        [
            .. map
                .Coordinates.SelectMany(each => each.Effects)
                .Select(effect => ParameterMap.Offsets(intensity)[effect.Part] + effect.Parameter)
                .Distinct(),
        ];
}
