using Hawkline.Tests.Data;

namespace Hawkline.Fuzz;

/// <summary>Made-up ITCH days, which between them have every type of message that moves a book.</summary>
internal static class ItchSeeds
{
    public static IEnumerable<byte[]> All() =>
        [
            ItchWriter.Bytes(itch => Orders(itch)),
            ItchWriter.Bytes(itch =>
            {
                itch.At(10_000).Event('O').Directory(2, "BBB").Directory(1, "AAA").State('T').At(34_200).Event('Q');
                Orders(itch).At(34_210).State('H').State('Q').Add(9, onBid: true, 10, 100_300);
                itch.At(34_220).Cross(10, 100_200).ExecuteAt(9, 10, 100_200, printable: false).State('T');
                itch.At(34_230).OperationalHalt('Q', 'H').At(34_240).OperationalHalt('Q', 'T').Other('B', "12345678");
                itch.At(57_600).Event('M').Event('C');
            }),
        ];

    private static ItchWriter Orders(ItchWriter itch)
    {
        itch.At(34_201).Add(1, onBid: true, 100, 100_000).Add(2, onBid: false, 200, 100_200, "MPID").Add(3, onBid: true, 50, 99_900);
        itch.At(34_202).Execute(2, 50).At(34_203).Cancel(1, 20).At(34_204).Replace(1, 4, 70, 100_100).At(34_205).Hidden(5, 100_200);
        return itch.At(34_206).ExecuteAt(4, 10, 100_100, printable: true).At(34_207).Delete(4);
    }
}
