namespace Hawkline.Text;

/// <summary>A piece of a spec that knows where it stands in what the user typed.</summary>
internal sealed class SpecText
{
    private readonly string _whole;
    private readonly int _start;

    public SpecText(string text, string whole, int start = 0)
    {
        _whole = whole;
        _start = start + (text.Length - text.TrimStart().Length);
        Text = text.Trim();
    }

    public string Text { get; }

    /// <summary>The pieces between the separators that stand outside brackets.</summary>
    public List<SpecText> Split(Func<int, bool> isSeparatorAt)
    {
        List<SpecText> pieces = [];
        int depth = 0,
            from = 0;
        for (int at = 0; at < Text.Length; at++)
        {
            depth += DepthChange(Text[at]);
            if (depth < 0)
            {
                throw Slice(at, at + 1).Fault("this bracket closes nothing. Remove it.");
            }

            if (depth == 0 && isSeparatorAt(at))
            {
                pieces.Add(Slice(from, at));
                from = at + 1;
            }
        }

        pieces.Add(Slice(from, Text.Length));
        return depth == 0 ? pieces : throw pieces[^1].Fault($"a bracket in {Words.Quote(pieces[^1].Text)} is not closed. Add ')'.");
    }

    public List<SpecText> Split(char separator) => Split(at => Text[at] == separator);

    /// <summary>Refuses a sum, a product or a list, where only one thing may stand.</summary>
    public SpecText Single(string problem) =>
        Split(at => Text[at] is '+' or '*' or ',') is [{ Text.Length: > 0 }, { Text.Length: > 0 } second, ..]
            ? throw second.Fault(problem)
            : this;

    /// <summary>The two sides of the first separator before any bracket, or null.</summary>
    public (SpecText Left, SpecText Right)? Around(char separator) =>
        Text.AsSpan().IndexOfAny(separator, '(') is >= 0 and int at && Text[at] == separator
            ? (Slice(0, at), Slice(at + 1, Text.Length))
            : null;

    /// <summary>Reads <c>name</c> or <c>name(argument,…)</c>.</summary>
    public (string Name, List<SpecText> Arguments) Call()
    {
        int open = Text.IndexOf('(', StringComparison.Ordinal);
        if (open < 0)
        {
            return (Text, []);
        }

        int close = open;
        for (int depth = 1; depth > 0 && ++close < Text.Length;)
        {
            depth += DepthChange(Text[close]);
        }

        if (close < Text.Length - 1)
        {
            throw Slice(close + 1, Text.Length)
                .Fault($"{Words.Quote(Text)} goes on after its bracket. Part words with a space, and a kernel's terms with '+'.");
        }

        SpecText inside = Slice(open + 1, Text.Length - 1);
        return (Text[..open].Trim(), inside.Text.Length == 0 ? [] : inside.Split(','));
    }

    public string Column() =>
        Text.Length > 0 && Text.Split('*').All(part => part.Trim().Length > 0)
            ? string.Join('*', Text.Split('*', StringSplitOptions.TrimEntries))
            : throw Fault("a column's name is missing. Add it.");

    public double Number(string name, Func<string, double, double> check) =>
        Words.TryNumber(Text, out double value)
            ? Build(() => check(name, value))
            : throw Fault($"{name} is {Words.Quote(Text)}. Give a number.");

    public decimal Duration(bool mayBeZero = false) =>
        TimeText.TryParse(Text, out decimal seconds) && (seconds > 0 || (mayBeZero && seconds == 0))
            ? seconds
            : throw Fault($"{Words.Quote(Text)} is not a duration above zero. Write it as in 20us, 5ms or 30m.");

    /// <summary>Builds something from this piece, and gives this place to its complaint.</summary>
    public T Build<T>(Func<T> build)
    {
        try
        {
            return build();
        }
        catch (InputException fault)
        {
            throw Fault(fault.Message);
        }
    }

    public InputException Fault(string problem) =>
        InputException.At(
            new InputPlace($"In the model spec {Words.Quote(_whole)}{(_start < 0 ? "" : $", at character {Words.Count(_start + 1)}")}"),
            problem
        );

    /// <summary>Text that stands in for this piece, and so has no position of its own.</summary>
    public SpecText Replaced(string text) => new(text, _whole, int.MinValue / 2);

    private static int DepthChange(char character) =>
        character switch
        {
            '(' => 1,
            ')' => -1,
            _ => 0,
        };

    private SpecText Slice(int from, int to) => new(Text[from..to], _whole, _start + from);
}
