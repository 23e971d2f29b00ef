using System.Globalization;
using Hawkline.Text;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Hawkline.Studies.Definition;

/// <summary>
/// A value of a TOML file that knows its key and line. Numbers and times are kept as text, as they are on the command line.
/// Keys match whatever their case and dashes, so <c>time-unit</c>, <c>time_unit</c> and <c>timeUnit</c> are one.
/// </summary>
internal sealed class Setting
{
    private readonly string _file;
    private readonly int _line;
    private readonly List<string> _asked = [];
    private string? _text;
    private List<Setting>? _items;
    private OrderedDictionary<string, Setting>? _members;

    private Setting(string file, int line, string key) => (_file, _line, Key) = (file, line, key);

    public string Key { get; }

    public bool IsTable => _members is not null;

    public string Text => _text ?? throw Fault($"{Key} is a {(IsTable ? "table" : "list")}. Give one value, in quotes if it is text.");

    /// <summary>The items of a list. A single value counts as a list of one.</summary>
    public IReadOnlyList<Setting> Items => _items ?? [this];

    public bool Flag =>
        Text.ToUpperInvariant() switch
        {
            "TRUE" => true,
            "FALSE" => false,
            _ => throw Wrong("true or false"),
        };

    public int Count =>
        int.TryParse(Text, NumberStyles.None, CultureInfo.InvariantCulture, out int count) && count > 0
            ? count
            : throw Wrong("a whole number of 1 or more");

    public decimal Time =>
        TimeText.TryParse(Text, out decimal seconds) ? seconds : throw Wrong("seconds or a time with a unit, such as \"14:30\" or \"30m\"");

    /// <summary>The member of a table, or null. <see cref="RefuseOthers"/> refuses those that were never asked for.</summary>
    public Setting? this[string key]
    {
        get
        {
            _asked.Add(key);
            return (
                _members ?? throw Fault($"{Key} must be a table. Write [{Key}] on a line of its own, above its keys.")
            ).GetValueOrDefault(Plain(key));
        }
    }

    public static Setting Parse(string text, string file)
    {
        DocumentSyntax document = SyntaxParser.Parse(
            text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n'),
            file,
            validate: true
        );
        if (document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is { } error)
        {
            throw InputException.At(
                file,
                error.Span.Start.Line + 1,
                $"this is not valid TOML ({error.Message.TrimEnd('.')}). Put text in straight quotes, and a Windows path in single ones."
            );
        }

        var root = new Setting(file, 1, "the file") { _members = [] };
        root.AddAll(document.KeyValues);
        foreach (TableSyntaxBase table in document.Tables)
        {
            Setting named = root.Reach(table.Name!);
            if (table is TableArraySyntax)
            {
                (named._items ??= []).Add(named = new Setting(file, LineOf(table.Name!), named.Key));
            }

            named.AddAll(table.Items);
        }

        return root;
    }

    /// <summary>The member of a table, without making its key a known one.</summary>
    public Setting? Peek(string key) => _members?.GetValueOrDefault(Plain(key));

    public void RefuseOthers()
    {
        if (_members!.FirstOrDefault(member => !_asked.Exists(key => Plain(key) == member.Key)).Value is { } other)
        {
            throw other.Fault(
                $"the key {Words.Quote(other.Key)} has no meaning in {Key}. Check its spelling, and that it stands above the first "
                    + $"[table] unless it belongs to one. Here the keys are {Words.List(_asked.Distinct(), 60)}."
            );
        }
    }

    /// <summary>Makes something of this value, and gives this line to its complaint, which calls options by their keys.</summary>
    public T Check<T>(Func<T> make)
    {
        using IDisposable wording = OptionName.WordAs(option => option.Flag.TrimStart('-'));
        try
        {
            return make();
        }
        catch (InputException fault) when (fault.File != _file || fault.Line is null)
        {
            // A complaint about options is put at the first one that it names or quotes.
            Setting? blamed = (_members?.Values.AsEnumerable() ?? [])
                .Where(member => member._text is not null)
                .OrderBy(member => Mention(fault, member))
                .FirstOrDefault(member => Mention(fault, member) < uint.MaxValue);
            throw (blamed ?? this).Fault(fault.Message);
        }
    }

    public InputException Fault(string problem) => InputException.At(_file, _line, problem);

    public InputException Wrong(string wanted) => Fault($"{Key} is {Words.Quote(Text)}. Give {wanted}.");

    private static string Plain(string key) => string.Concat(key.Where(letter => letter is not ('-' or '_'))).ToUpperInvariant();

    /// <summary>Where a message first speaks of the setting. The largest number if it does not.</summary>
    private static uint Mention(InputException fault, Setting setting) =>
        fault
            .Options.Where(option => Plain(option.Name) == Plain(setting.Key))
            .Select(option => option.Name + " ")
            .Append(Words.Quote(setting._text))
            .Min(words => (uint)fault.Message.IndexOf(words, StringComparison.Ordinal));

    private static int LineOf(SyntaxNode node) => node.Span.Start.Line + 1;

    private void AddAll(IEnumerable<KeyValueSyntax> pairs)
    {
        _members ??= [];
        foreach (KeyValueSyntax pair in pairs)
        {
            Setting member = Reach(pair.Key!);
            if (member is not { _text: null, _items: null, _members: null })
            {
                throw InputException.At(_file, LineOf(pair.Key!), $"the key {Words.Quote(member.Key)} is given twice. Keep one.");
            }

            member.Take(pair.Value!);
        }
    }

    /// <summary>The member at the end of a dotted key, made if need be.</summary>
    private Setting Reach(KeySyntax key)
    {
        Setting at = this;
        foreach (BareKeyOrStringValueSyntax? part in key.DotKeys.Select(dotted => dotted.Key).Prepend(key.Key))
        {
            string name = (part is BareKeySyntax bare ? bare.Key!.Text : ((StringValueSyntax)part!).Value) ?? "";
            OrderedDictionary<string, Setting> members = at.Items[^1]._members ??= [];
            members.TryAdd(Plain(name), new Setting(_file, LineOf(key), name));
            at = members[Plain(name)];
        }

        return at;
    }

    private Setting Take(ValueSyntax value)
    {
        switch (value)
        {
            case ArraySyntax list:
                _items = [.. list.Items.Select(item => new Setting(_file, LineOf(item.Value!), Key).Take(item.Value!))];
                break;
            case InlineTableSyntax table:
                AddAll(table.Items.Select(item => item.KeyValue!));
                break;
            default:
                _text = value switch
                {
                    StringValueSyntax text => text.Value ?? "",
                    IntegerValueSyntax whole => whole.Value.ToString(CultureInfo.InvariantCulture),
                    BooleanValueSyntax flag => flag.Value ? "true" : "false",
                    FloatValueSyntax number => number.Token!.Text!.Replace("_", "", StringComparison.Ordinal),
                    _ => ((DateTimeValueSyntax)value).Token!.Text,
                };
                break;
        }

        return this;
    }
}
