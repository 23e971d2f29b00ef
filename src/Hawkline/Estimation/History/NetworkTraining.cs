using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hawkline.Models.History;
using Hawkline.Numerics;

namespace Hawkline.Estimation.History;

/// <summary>
/// Trains a <see cref="HistoryNetwork"/>. Its log rates are the mean of several perceptrons', each of which held out another fold, so
/// that all the data is used and their errors partly cancel.
/// </summary>
internal static unsafe class NetworkTraining
{
    /// <summary>The blocks of waits are dealt to this many folds.</summary>
    private const int Folds = 12;

    /// <summary>An offset moves as if this many more events had been both seen and expected, which keeps thin bins smooth.</summary>
    private const double PriorEvents = 20;

    /// <summary>
    /// The network, and its effective number of parameters: by how much its log-likelihood is higher on data that it was trained on than
    /// on data that it was not, which is what that number stands for in AIC.
    /// </summary>
    public static (HistoryNetwork Network, double Parameters) Run(
        TrainingSet data,
        NetworkShape shape,
        long seed,
        Execution execution,
        Action<double> progress
    )
    {
        HistoryNetwork network = data.Network;
        StartOffsets(data);
        (var members, double[] done) = (new MemberTraining[shape.Members], new double[shape.Members]);
        execution.For(members.Length, (member, _) =>
            members[member] = new MemberTraining(data, shape.Hidden, (member * Folds / members.Length, Folds), ..0, seed, share =>
            {
                execution.Cancellation.ThrowIfCancellationRequested();
                done[member] = share;
                progress(done.Average());
            })
        );
        double parameters = Optimism(members) * data.Count;
        FloatMatrix[][] mean = Mean([.. members.Select(member => member.Layers)]);
        Calibrate(data, mean);
        return (
            network with
            {
                Offsets = network.Offsets.Copy(),
                Members = mean,
            },
            Math.Max(0, parameters) + (network.Bins * network.Types.Count)
        );
    }

    /// <summary>Sets the offsets to the rates that the time since the latest row gives alone.</summary>
    public static void StartOffsets(TrainingSet data)
    {
        data.Network.Offsets.Padded.Clear();
        Calibrate(data, []);
    }

    /// <summary>
    /// For each wait of a fold, the log-likelihood under the members that were trained on it, less that under the one that was not.
    /// </summary>
    private static double Optimism(MemberTraining[] members) =>
        members.Select((member, at) => members[(at + 1) % members.Length].LogLikelihoodOf(member.HeldOut) - member.LogLikelihood).Sum()
        / Math.Max(1, members.Sum(member => member.HeldOut.Length))
        * (1 - (1.0 / Folds));

    /// <summary>Scales the last layers so that their sum is the mean. Linear members add up to one.</summary>
    private static FloatMatrix[][] Mean(FloatMatrix[][] members)
    {
        bool linear = members[0].Length == 1;
        foreach ((int index, FloatMatrix[] layers) in members.Index())
        {
            Span<float> weights = layers[^1].Padded,
                sum = members[0][^1].Padded;
            for (int at = 0; at < weights.Length; at++)
            {
                weights[at] /= members.Length;
                sum[at] += linear && index > 0 ? weights[at] : 0;
            }
        }

        return linear ? members[..1] : members;
    }

    /// <summary>
    /// Moves the offsets so that as many events are expected as were seen: in each bin, then of each output, and then partly of each type
    /// in each bin.
    /// </summary>
    private static void Calibrate(TrainingSet data, FloatMatrix[][] members)
    {
        (int bins, int outputs) = (data.Network.Bins, data.Network.Outputs.Length);
        (double[,] seen, double[,] expected) = Tally(data, members);
        (int Bin, int Output)[] cells = [.. Enumerable.Range(0, bins * outputs).Select(cell => Math.DivRem(cell, outputs))];
        foreach ((int bin, int output) in data.Symmetry is null ? [] : cells)
        {
            int image = data.Symmetry!.Outputs[output];
            seen[bin, output] = seen[bin, image] = (seen[bin, output] + seen[bin, image]) / 2;
            expected[bin, output] = expected[bin, image] = (expected[bin, output] + expected[bin, image]) / 2;
        }

        void Match(Func<(int Bin, int Output), int> groupOf, double prior)
        {
            foreach (IGrouping<int, (int Bin, int Output)> group in cells.GroupBy(groupOf))
            {
                double total = group.Sum(cell => expected[cell.Bin, cell.Output]),
                    ratio = total > 0 ? (Math.Max(0.01, group.Sum(cell => seen[cell.Bin, cell.Output])) + prior) / (total + prior) : 1;
                foreach ((int bin, int output) in group)
                {
                    data.Network.Offsets[bin][output] += (float)Math.Log(ratio);
                    expected[bin, output] *= ratio;
                }
            }
        }

        Match(_ => 0, prior: 0);
        Match(cell => cell.Bin, members.Length == 0 ? 0 : PriorEvents);
        Match(cell => cell.Output, prior: 0);
        Match(cell => (cell.Bin * outputs) + data.Network.Outputs[cell.Output].Type, 5 * PriorEvents);
        Match(cell => cell.Output, prior: 0);
    }

    /// <summary>The events of each output in each bin, and their expected number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double[,] Seen, double[,] Expected) Tally(TrainingSet data, FloatMatrix[][] members)
    {
        (HistoryNetwork network, int outputs) = (data.Network, data.Network.Outputs.Length);
        (double[,] seen, double[,] expected) = (new double[network.Bins, outputs], new double[network.Bins, outputs]);
        (var knots, var sums) = (new FloatMatrix(BatchPass.Size, network.Knots * outputs), new FloatMatrix(network.Bins, outputs));
        BatchPass? pass = members.Length == 0 ? null : new BatchPass(data, members[0], dropout: 0, ..0, new RandomStream(0));
        foreach (int[] batch in Enumerable.Range(0, data.Count).Chunk(BatchPass.Size))
        {
            knots.Padded.Clear();
            sums.Padded.Clear();
            foreach (FloatMatrix[] layers in members)
            {
                pass!.Forward(layers, batch, dropout: false);
                for (int at = 0, end = knots.Padded.Length; at < end; at += Vector256<float>.Count)
                {
                    (Vector256.Load(knots.At(0) + at) + Vector256.Load(pass.Knots(0) + at)).Store(knots.At(0) + at);
                }
            }

            for (int row = 0; row < batch.Length; row++)
            {
                Wait wait = data[batch[row]];
                foreach (short output in data.EventsOf(wait))
                {
                    seen[wait.LastBin, output]++;
                }

                for (int bin = wait.FirstBin; bin <= wait.LastBin; bin++)
                {
                    for (int first = 0; first < outputs; first += Vector256<float>.Count)
                    {
                        Vector256<float> rates = FloatMatrix.Exp(network.LogRates(knots.At(row), bin, first));
                        (Vector256.Load(sums.At(bin) + first) + (rates * data.Exposure(batch[row], wait, bin, first))).Store(
                            sums.At(bin) + first
                        );
                    }
                }
            }

            for (int cell = 0; cell < expected.Length; cell++)
            {
                expected[cell / outputs, cell % outputs] += sums.At(cell / outputs)[cell % outputs];
            }
        }

        return (seen, expected);
    }
}
