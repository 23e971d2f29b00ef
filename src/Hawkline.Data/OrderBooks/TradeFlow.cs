using System.Runtime.InteropServices;

namespace Hawkline.Data.OrderBooks;

/// <summary>
/// The moving averages of trades in Mucciante and Sancetta, section 5.1, one row at a time: A ← α A + (1 − α) Z at each trade, starting
/// from the day's first Z. They restart at midnight, and the gap across a halt is no duration.
/// </summary>
[StructLayout(LayoutKind.Auto)]
internal struct TradeFlow
{
    private double _dayEnd,
        _signedVolume,
        _volume,
        _lastTrade;
    private bool _hasLastTrade,
        _hasDuration;

    public TradeAverages Averages { get; private set; }

    /// <summary>Takes in the next row, and says whether the averages may have changed.</summary>
    public bool Add(double time, in BookRow row)
    {
        bool newDay = time >= _dayEnd;
        if (newDay)
        {
            this = new TradeFlow { _dayEnd = BookUnits.SecondsPerDay * (Math.Floor(time / BookUnits.SecondsPerDay) + 1) };
        }

        _hasLastTrade &= !row.Halted;
        if (row.TradeSign == 0)
        {
            return newDay;
        }

        bool hasVolume = _volume > 0;
        _signedVolume = Smooth(0.98, hasVolume, _signedVolume, row.TradeSign * row.Size);
        _volume = Smooth(0.98, hasVolume, _volume, row.Size);
        Averages = Averages with { Imbalance98 = _volume > 0 ? _signedVolume / _volume : 0 };
        if (_hasLastTrade)
        {
            Averages = Averages with
            {
                Duration98 = Smooth(0.98, _hasDuration, Averages.Duration98, time - _lastTrade),
                Duration90 = Smooth(0.90, _hasDuration, Averages.Duration90, time - _lastTrade),
            };
            _hasDuration = true;
        }

        (_lastTrade, _hasLastTrade) = (time, true);
        return true;
    }

    private static double Smooth(double alpha, bool started, double average, double value) =>
        started ? (alpha * average) + ((1 - alpha) * value) : value;
}
