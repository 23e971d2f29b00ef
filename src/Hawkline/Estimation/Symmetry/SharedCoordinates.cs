using Hawkline.Estimation.Parameters;
using Hawkline.Models;
using Hawkline.Models.Parameters;
using Hawkline.Text;

namespace Hawkline.Estimation.Symmetry;

/// <summary>What the mirror symmetry makes of one target's coordinates.</summary>
internal static class SharedCoordinates
{
    /// <summary>The parts of the opposite type's intensity.</summary>
    public static PartImage[] Images(ParameterMap map, TypeIntensity intensity) =>
        PartImage.Of(intensity, map.Data.Spec.Images!, map.Data.Types, map.Data.Spec.KernelState, map.Data.StateNames);

    /// <summary>Refuses a form that has no mirror image, before any time is spent on fitting it.</summary>
    public static void Check(ParameterMap map) => _ = (Images(map, map.Build(map.Start())), Of(map));

    /// <summary>Such a type answers buying and selling alike, so its parameters are shared within its own intensity.</summary>
    public static bool IsOwnImage(ParameterMap map) => map.Data.Spec.Images?.OwnImages.Contains(map.Data.Types[map.Target]) == true;

    /// <summary>
    /// For each coordinate, the first that must equal it, or −1 if it must stay at its start: a coefficient that would equal its own
    /// negative, or the opposite of a label that fixes a scale. Null unless the type is its own image.
    /// </summary>
    /// <exception cref="InputException">The factor or the marks cannot be made symmetric in this way.</exception>
    public static int[]? Of(ParameterMap map)
    {
        if (!IsOwnImage(map))
        {
            return null;
        }

        (TypeIntensity start, Coordinate[] all) = (map.Build(map.Start()), map.Coordinates);
        PartImage[] images = Images(map, start);
        return images.Any(image => image.MovesBins) ? throw Refusal(map) : [.. all.Select((_, index) => First(index))];

        int First(int index)
        {
            Effect own = Main(all[index]);
            (int part, (int parameter, double sign)) = (images[own.Part].From, images[own.Part].Parameters[own.Parameter]);
            int other =
                (part, parameter) == (own.Part, own.Parameter)
                    ? index
                    : Array.Find(map.EffectsOn(part), each => each.Effect.Parameter == parameter && IsMain(each)).Coordinate;
            return sign < 0 ? (other == index ? -1 : throw Refusal(map))
                : all[index].IsFree == all[other].IsFree ? Math.Min(index, other)
                : all[index].IsFree ? -1
                : index;
        }

        bool IsMain((int Coordinate, Effect Effect) each) => Main(all[each.Coordinate]).Parameter == each.Effect.Parameter;
    }

    /// <summary>The coefficient of a centred column also moves the constant, which comes first.</summary>
    private static Effect Main(Coordinate coordinate) => coordinate.Effects.MaxBy(effect => effect.Parameter);

    private static InputException Refusal(ParameterMap map) =>
        new(
            $"symmetry=mirror takes the type {Words.Quote(map.Data.Types[map.Target])} as its own mirror image, and cannot make its bins "
                + "or products of one-sided columns symmetric. Use factor=exp of plain columns, or take abs() of those that change sign."
        );
}
