using Hawkline.Events.Columns;
using Hawkline.Events.Encodings;
using Hawkline.Text;

namespace Hawkline.Events.Symmetry;

/// <summary>
/// The exchange of buying and selling in some data. Where two opposite types share their parameters, the sum of their log-likelihoods is
/// that of the first alone, on the episodes and their mirror images. So a fit appends the images, and fits only the first of each pair.
/// </summary>
internal sealed class Mirror
{
    private readonly string[] _types;
    private readonly string[] _opposites;

    /// <summary>For each column of the data that the model reads.</summary>
    private readonly Dictionary<string, ColumnImage> _columns = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="episodes">The data.</param>
    /// <param name="columns">Those that the spec names.</param>
    /// <exception cref="InputException">The image of a type or of one of those columns cannot be known.</exception>
    public Mirror(IReadOnlyList<EventSeries> episodes, IReadOnlyList<string> columns)
    {
        Episodes.RequireTime(episodes);
        _types = Episodes.Types(episodes);
        _opposites = Array.ConvertAll(_types, type => Sides.Opposite(type, _types) ?? type);
        CheckTypes(episodes[0].Name);
        string[] inputs =
        [
            .. BookCovariates.Resolve(columns, episodes, _ => { }).SelectMany(name => ColumnExpression.Inputs(name, episodes[0].Holds)),
        ];
        foreach (string column in inputs.Concat(inputs.SelectMany(LearntEncoding.SourcesOf).Where(episodes[0].Holds)))
        {
            _columns[column] = ColumnImage.Of(column, episodes);
        }

        _columns[EventSeries.HaltedColumn] = new(EventSeries.HaltedColumn);
    }

    /// <summary>The types whose names have no side, such as <c>news</c>.</summary>
    public IEnumerable<string> OwnImages => _types.Where(type => Opposite(type) == type);

    public string Opposite(string type) => _opposites[Array.IndexOf(_types, type)];

    /// <summary>Whether a type is the first of its pair, or its own image.</summary>
    public bool IsFitted(string type) => Array.IndexOf(_types, type) <= Array.IndexOf(_types, Opposite(type));

    /// <summary>The episodes, and then their images. Those have only the columns that the model reads.</summary>
    public EventSeries[] WithImages(IReadOnlyList<EventSeries> episodes)
    {
        EventSeries[] all = [.. episodes.Select(episode => Episodes.WithTypes(episode, _types))];
        return [.. all, .. all.Select(episode => Episodes.WithTypes(Image(episode), _types))];
    }

    /// <summary>For each label of a column, which may be a product, the index of its opposite.</summary>
    /// <exception cref="InputException">The column's image is another column.</exception>
    public int[] Labels(string column, IReadOnlyList<string> labels)
    {
        string[] parts = _columns.ContainsKey(column) ? [column] : ColumnExpression.Parts(column);
        string[][] split = [.. labels.Select(label => parts.Length > 1 ? label.Split(ProductColumn.Sign, parts.Length) : [label])];
        ColumnImage[] images = Array.ConvertAll(parts, part =>
            Image(part) is var (name, sign) && string.Equals(name, Plain(part), StringComparison.OrdinalIgnoreCase)
                ? _columns.GetValueOrDefault(part) ?? new(part, sign, SwapsLabels: sign < 0)
                : throw new InputException(
                    $"symmetry=mirror cannot use {Words.Quote(part)} as labels, since its mirror image is another column. "
                        + "Use one that covers both sides, such as queue_state or imbalance_state."
                )
        );
        string OppositeOf(string[] label) =>
            string.Join(ProductColumn.Sign, images.Select((image, at) => image.Label(label[at], split.Select(each => each[at]))));
        List<string> all = [.. labels];
        return Array.ConvertAll(split, label => all.IndexOf(OppositeOf(label)) is >= 0 and int at
            ? at
            : throw new InputException(
                $"symmetry=mirror needs the label {Words.Quote(OppositeOf(label))} in column {Words.Quote(column)}, as the opposite of "
                    + $"{Words.Quote(string.Join(ProductColumn.Sign, label))}. Spell opposite labels alike, or remove symmetry=mirror."
            ));
    }

    /// <summary>For each of a part's columns of numbers, the one whose values it has in the image, and their sign.</summary>
    /// <exception cref="InputException">That column is not among them.</exception>
    public (int Column, double Sign)[] Numbers(IEnumerable<string> columns)
    {
        List<string> plain = [.. columns.Select(Plain)];
        return
        [
            .. columns.Select(column =>
            {
                (string name, double sign) = Image(column);
                return plain.FindIndex(other => other.Equals(name, StringComparison.OrdinalIgnoreCase)) is >= 0 and int at
                    ? (at, sign)
                    : throw new InputException(
                        $"symmetry=mirror needs {Words.Quote(name)} beside {Words.Quote(column)}, as its mirror image. "
                            + "Add it in the same brackets."
                    );
            }),
        ];
    }

    private EventSeries Image(EventSeries episode) =>
        new(
            episode.Name,
            episode.Origin,
            episode.SharedTimes,
            episode.Codes.ToArray(),
            _opposites,
            [.. _columns.Where(each => episode.Holds(each.Value.Source)).Select(each => each.Value.In(episode, each.Key))],
            episode.Window
        )
        {
            Date = episode.Date,
        };

    /// <summary>A name with the parts of its products in order, so that equal columns have equal names.</summary>
    private string Plain(string column) => Rewrite(column, name => (name, 1)).Name;

    private (string Name, double Sign) Image(string column) => Rewrite(column, name => (_columns[name].Source, _columns[name].Sign));

    /// <summary>Replaces the data's columns in a function or a product, and takes their signs outside.</summary>
    private (string Name, double Sign) Rewrite(string column, Func<string, (string Name, double Sign)> replace)
    {
        if (_columns.ContainsKey(column))
        {
            return replace(column);
        }

        (string Name, double Sign)[] operands = Array.ConvertAll(ColumnExpression.Operands(column), each => Rewrite(each, replace));
        string inner = string.Join(ProductColumn.Sign, operands.Select(each => each.Name).Order(StringComparer.OrdinalIgnoreCase));
        double sign = operands.Aggregate(1.0, (product, each) => product * each.Sign);
        string? function = operands.Length == 1 ? column[..column.IndexOf('(', StringComparison.Ordinal)] : null;
        return function is null ? (inner, sign)
            : function is "abs" or "sign" || sign > 0 ? ($"{function}({inner})", function == "abs" ? 1 : sign)
            : throw new InputException(
                $"symmetry=mirror cannot use {Words.Quote(column)}, whose argument changes sign in the mirror image. "
                    + $"Use {function}(abs({inner})), times sign({inner}) to keep the sign."
            );
    }

    private void CheckTypes(string name)
    {
        string? cause =
            _types.Zip(_opposites).FirstOrDefault(pair => !_types.Contains(pair.Second)) is ({ } type, { } opposite)
                ? $"there is no type {Words.Quote(opposite)} to pair with {Words.Quote(type)}"
            : _types.FirstOrDefault(each => Opposite(Opposite(each)) != each) is { } third
                ? $"two of them have the opposite {Words.Quote(Opposite(third))}"
            : _types.SequenceEqual(_opposites) ? $"the names {Words.List(_types)} have no sides"
            : null;
        if (cause is not null)
        {
            throw InputException.At(
                name,
                $"symmetry=mirror cannot pair the types, since {cause}. Name opposite types alike but for buy and sell, "
                    + "up and down, bid and ask, or a last + and -."
            );
        }
    }
}
