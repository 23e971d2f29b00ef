using System.Runtime.CompilerServices;
using Hawkline.Text;

namespace Hawkline.Realism;

/// <summary>Measures the mid's moves over fixed lags and after trades, and the memory of the trades' signs.</summary>
internal sealed class MidRecorder(long from, long to, double first)
{
    private const long Step = Stamp.Second / 10;
    private const int PathPoints = 400;

    private static readonly int[] LagSteps = Array.ConvertAll(MarketSample.ReturnLags, lag => (int)Math.Round(lag * Stamp.Second / Step));

    /// <summary>The latest samples and signs, each in a ring.</summary>
    private readonly double[] _mids = new double[LagSteps[^1] + 1],
        _signs = new double[MarketSample.MostSignLag];

    /// <summary>For each lag, the trades whose response is still to come.</summary>
    private readonly Queue<(long Due, int Sign, double Before)>[] _waiting = Array.ConvertAll(
        MarketSample.ResponseLags,
        _ => new Queue<(long, int, double)>()
    );
    private long _steps,
        _trades;

    /// <summary>In ticks. Advance to the time of a move before it is set.</summary>
    public double Mid { get; set; } = first;

    public List<(double Time, double Mid)> Path { get; } = [];

    /// <summary>The mid has stood as it is until this time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AdvanceTo(long time, MarketSample sample)
    {
        for (; from + (_steps * Step) <= time; _steps++)
        {
            Sample(sample);
        }

        for (int lag = 0; lag < _waiting.Length; lag++)
        {
            for (; _waiting[lag].TryPeek(out (long Due, int Sign, double Before) trade) && trade.Due <= time; _waiting[lag].Dequeue())
            {
                sample.Responses[lag].Add(trade.Sign * (Mid - trade.Before));
            }
        }
    }

    /// <summary>Call it before the trade's own move is set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTrade(long time, int sign, MarketSample sample)
    {
        for (int lag = 0; lag < _waiting.Length; lag++)
        {
            _waiting[lag].Enqueue((time + (long)Math.Round(MarketSample.ResponseLags[lag] * Stamp.Second), sign, Mid));
        }

        sample.Signs[0].Add(sign);
        for (int lag = 1; lag <= Math.Min(_trades, MarketSample.MostSignLag); lag++)
        {
            sample.Signs[lag].Add(sign * _signs[(_trades - lag) % MarketSample.MostSignLag]);
        }

        _signs[_trades++ % MarketSample.MostSignLag] = sign;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sample(MarketSample sample)
    {
        int now = (int)(_steps % _mids.Length);
        _mids[now] = Mid;
        for (int lag = 0; lag < LagSteps.Length && LagSteps[lag] <= _steps; lag++)
        {
            double move = Math.Abs(Mid - _mids[now - LagSteps[lag] + (now < LagSteps[lag] ? _mids.Length : 0)]);
            sample.Squares[lag].Add(move * move);
            if (MarketSample.ReturnLags[lag] is (1 or 10) and double seconds)
            {
                sample[seconds == 1 ? Quantity.AbsoluteMove1 : Quantity.AbsoluteMove10].Add(move);
            }
        }

        if (_steps * Step >= (to - from) / PathPoints * Path.Count)
        {
            Path.Add(((double)(from + (_steps * Step)) / Stamp.Second, Mid));
        }
    }
}
