namespace Hawkline.Tests.Data;

/// <summary>
/// Encodes a LOBSTER pair's flow as ITCH. The pair lacks the opening orders, and whatever happened below its depth. So just before a level
/// becomes the best, and while it still gives no event, orders are added or cancelled there to bring it to the size that the pair shows.
/// </summary>
internal sealed class LobsterAsItch(ItchWriter itch)
{
    /// <summary>The size of each order by its id, for each price. A bid's price is negative, so the best of a side is its least.</summary>
    private readonly Dictionary<long, Dictionary<long, long>> _levels = [];
    private long _spareId = 1L << 40;

    public void Write(decimal[][] messages, decimal[][] book)
    {
        for (int row = 0; row < messages.Length; row++)
        {
            (int kind, long id, long size, long key) = Fields(messages[row]);
            itch.At(Math.Round(messages[row][0], 9));
            if (kind is 1 or 5)
            {
                _ = kind == 1 ? itch.Add(id, key < 0, Level(key)[id] = size, Math.Abs(key)) : itch.Hidden(size, Math.Abs(key));
            }
            else
            {
                Uncover(key, book[row]);
                bool isWhole = kind == 3 && Level(key).GetValueOrDefault(id) == size,
                    isTied = row + 1 < messages.Length && messages[row + 1][0] == messages[row][0];
                if (isWhole && isTied && Fields(messages[row + 1]) is (1, var newId, var newSize, var newKey) && newKey * key > 0)
                {
                    Level(key).Remove(id);
                    itch.Replace(id, newId, Level(newKey)[newId] = newSize, Math.Abs(newKey));
                    row++;
                }
                else if (Level(key).ContainsKey(id) || key == Best(key, book[row - 1]).Key)
                {
                    Take(key, id, size, executes: kind == 4);
                }
            }

            if (row == 0)
            {
                Array.ForEach([Best(1, book[0]), Best(-1, book[0])], best => Resize(best.Key, best.Size));
            }
        }
    }

    private static (int Kind, long Id, long Size, long Key) Fields(decimal[] message) =>
        ((int)message[1], (long)message[2], (long)message[3], (long)(-message[5] * message[4]));

    private static (long Key, long Size) Best(long side, decimal[] book) =>
        side > 0 ? ((long)book[0], (long)book[1]) : (-(long)book[2], (long)book[3]);

    private Dictionary<long, long> Level(long key) => _levels.GetValueOrDefault(key) ?? (_levels[key] = []);

    /// <summary>If the message empties the best level, makes the levels behind it agree with the book after it.</summary>
    private void Uncover(long key, decimal[] after)
    {
        (long best, long size) = Best(key, after);
        for (long behind = key + 100; behind <= best; behind += 100)
        {
            Resize(behind, behind == best ? size : 0);
        }
    }

    private void Resize(long key, long size)
    {
        long lacking = size - Level(key).Values.Sum();
        if (lacking > 0)
        {
            itch.Add(++_spareId, key < 0, Level(key)[_spareId] = lacking, Math.Abs(key));
        }

        Take(key, id: 0, -lacking, executes: false);
    }

    /// <summary>Takes a size off an order, or off the orders that stand in for it.</summary>
    private void Take(long key, long id, long size, bool executes)
    {
        Dictionary<long, long> level = Level(key);
        while (size > 0 && level.Count > 0)
        {
            long order = level.ContainsKey(id) ? id : level.Keys.Max(),
                part = Math.Min(size, level[order]);
            _ = executes ? itch.Execute(order, part) : part == level[order] ? itch.Delete(order) : itch.Cancel(order, part);
            size -= part;
            if ((level[order] -= part) == 0)
            {
                level.Remove(order);
            }
        }
    }
}
