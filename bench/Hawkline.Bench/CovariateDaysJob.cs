using System.Globalization;
using System.Text;
using Hawkline.Numerics;

namespace Hawkline.Bench;

/// <summary>
/// Writes simulated days of updates as event tables: FOLDER DAYS UPDATES COLUMNS EVENTS, the last three for each day. Each update
/// redraws each column, uniformly on [0, 1], with a chance of 15%. Buys have the factor 2 (x1 + x2 + x3) / 3 and sells its mirror image,
/// and each excites itself with weight 0.5 and decay 20 a second.
/// </summary>
internal sealed class CovariateDaysJob : IJob
{
    private const double Open = 34_200,
        Length = 23_400,
        Redrawn = 0.15,
        Weight = 0.5,
        Decay = 20;

    private const int CellWidth = 7;

    public string Name => "covariate-days";

    public int Run(string[] args)
    {
        int[] sizes = Array.ConvertAll(args[1..], text => int.Parse(text, CultureInfo.InvariantCulture));
        Directory.CreateDirectory(args[0]);
        long rows = 0;
        for (int day = 1; day <= sizes[0]; day++)
        {
            using var file = new FileStream(
                Path.Combine(args[0], $"day{day:D2}.csv"),
                FileMode.Create,
                FileAccess.Write,
                FileShare.None,
                1 << 20
            );
            rows += WriteDay(file, new RandomStream(day), sizes[1], sizes[2], sizes[3]);
        }

        Console.WriteLine(FormattableString.Invariant($$"""{"rows": {{rows}}}"""));
        return 0;
    }

    /// <summary>Thinning against a rate that holds until the next row, since the excitation only falls meanwhile.</summary>
    private static int WriteDay(FileStream file, RandomStream random, int updates, int columns, int events)
    {
        file.Write(Encoding.ASCII.GetBytes($"time,type,{string.Join(',', Enumerable.Range(1, columns).Select(at => $"x{at}"))}\n"));
        (double[] values, byte[] cells, double[] excitation) = (new double[columns], new byte[columns * CellWidth], new double[2]);
        (double quiet, double baseline) = ((updates - events) / Length, (1 - Weight) * events / 2 / Length);
        Span<byte> stamp = stackalloc byte[32];
        Redraw(values, cells, random, chance: 1);
        int rows = 0;
        for (double time = Open; ;)
        {
            double buys = 2 * (values[0] + values[1] + values[2]) / 3;
            double bound = quiet + (buys * (baseline + excitation[0])) + ((2 - buys) * (baseline + excitation[1]));
            double gap = random.NextExponential() / bound,
                draw = bound * random.NextDouble();
            if ((time += gap) >= Open + Length)
            {
                return rows;
            }

            (excitation[0], excitation[1]) = (excitation[0] * LaneMath.Decay(Decay * gap), excitation[1] * LaneMath.Decay(Decay * gap));
            int type =
                (draw -= buys * (baseline + excitation[0])) < 0 ? 0
                : (draw -= (2 - buys) * (baseline + excitation[1])) < 0 ? 1
                : -1;
            if (type >= 0 || draw < quiet)
            {
                excitation[Math.Max(0, type)] += type >= 0 ? Weight * Decay : 0;
                Redraw(values, cells, random, Redrawn);
                time.TryFormat(stamp, out int length, "F9", CultureInfo.InvariantCulture);
                file.Write(stamp[..length]);
                file.Write(type < 0 ? ","u8 : (type == 0 ? ",buy"u8 : ",sell"u8));
                file.Write(cells);
                file.WriteByte((byte)'\n');
                rows++;
            }
        }
    }

    private static void Redraw(double[] values, byte[] cells, RandomStream random, double chance)
    {
        for (int column = 0; column < values.Length; column++)
        {
            if (random.NextDouble() < chance)
            {
                int digits = random.Next(10_000);
                Span<byte> cell = cells.AsSpan(column * CellWidth, CellWidth);
                ",0."u8.CopyTo(cell);
                digits.TryFormat(cell[3..], out _, "D4", CultureInfo.InvariantCulture);
                values[column] = digits / 1e4;
            }
        }
    }
}
