using CsCheck;

namespace Hawkline.Tests.Data;

internal static class Properties
{
    public static Gen<T> Among<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(index => values[index]);

    /// <summary>Checks the same cases on every run. CsCheck's own seed fixes only the first.</summary>
    public static void Seeded<T>(this Gen<T> cases, int count, Action<T> check)
    {
        var random = new PCG(1, 20_240_314);
        for (int index = 0; index < count; index++)
        {
            check(cases.Generate(random, min: null, out _));
        }
    }
}
