using System.Text.RegularExpressions;
using Citations.Core.SourceLists;
using Citations.Core.Sources;

namespace Citations.Core.Prompts;

/// <summary>Everything that a request's listed sources can be cited by. A later list's id replaces an earlier one's.</summary>
internal sealed partial class ListedIds
{
    private const int MostPlausibleNumber = 99;

    private readonly Dictionary<string, ListedId> _byKey = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, ListedId> _byUrl = [];
    private readonly HashSet<string> _looks = [];
    private readonly HashSet<string> _firstWords = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<(SourceList List, Dictionary<SourceEntry, int>? Positions)> _lists;
    private long _highest = -1;

    public ListedIds(List<SourceList> lists, MarkerExamples examples)
    {
        foreach (var list in lists)
        {
            Add(list, entry => entry.Names.Concat(entry.Ids.Skip(1)).Concat(NumberIn(entry.Id, list)));
        }

        var counted = lists.FindAll(list => IsCountedOff(list, examples));
        _lists = lists.ConvertAll(list => (list, counted.Contains(list) ? PositionsIn(list, examples) : null));
        foreach (var (list, positions) in _lists.Where(numbered => numbered.Positions is not null))
        {
            Add(list, entry => [$"{positions![entry]}"], isAmbiguous: counted.Count(other => other.Label == list.Label) > 1);
        }

        foreach (var list in lists)
        {
            Add(list, entry => entry.Id is { } id ? [id, Qualified(list.Label, id)] : []);
            var isNumberSure = list.HasNumbers || (counted is [var only] && only == list && !list.IsOfLines);
            list.Entries.ForEach(entry => Note(entry, examples, isNumberSure));
        }

        _highest = counted is [{ IsOfLines: false, HasIds: false } counts] ? Math.Max(_highest, counts.Count) : _highest;
        _byKey.TrimExcess();
    }

    /// <summary>Each source once, under the id that an answer would cite it by.</summary>
    public IEnumerable<ListedId> Citable => _lists
        .SelectMany(numbered => numbered.List.Entries.Select(entry =>
            numbered.Positions is { } positions ? $"{positions[entry]}" : entry.Id ?? entry.Names.FirstOrDefault()))
        .Select(key => key is null ? null : Find(key))
        .OfType<ListedId>()
        .Distinct();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits { get; }

    [GeneratedRegex(@"\A(?:(?<file>.+(?<look>\.[a-zA-Z]{2,5}))(?:[#:].*)?|(?<look>[a-zA-Z]{2,12}[:_-])[\w-]{4,})\z")]
    private static partial Regex Affix { get; }

    /// <param name="key">An id, a name, a title or a URL.</param>
    /// <param name="label">The word before it in a marker, which can say which list it is in.</param>
    public ListedId? Find(string key, string label = "") =>
        (label.Length > 0 ? _byKey.GetValueOrDefault(Qualified(label, key)) : null) ?? _byKey.GetValueOrDefault(key);

    public ListedId? FindUrl(string url) => _byUrl.GetValueOrDefault(Source.KeyOf(url).TrimEnd('/'));

    public bool StartsKey(string word) => _firstWords.Contains(word);

    /// <summary>Whether an id that is not listed looks like those that are. A year does not look like a small number.</summary>
    public bool Resembles(string id) => Words.NumberOf(id) is { } number
        ? _highest >= 0 && id[0] != '0' && number <= Math.Max(MostPlausibleNumber, 10 * _highest) && !IsYear(id)
        : LooksOf(id).Any(_looks.Contains);

    private static string Qualified(string label, string id) => $"{Words.Last(label).TrimEnd('s')}\n{id}";

    private static Dictionary<SourceEntry, int> PositionsIn(SourceList list, MarkerExamples examples) =>
        list.Entries.Index().ToDictionary(pair => pair.Item, pair => pair.Index + (examples.Ids.Contains("0") ? 0 : 1));

    private static IEnumerable<string> NumberIn(string? id, SourceList list) =>
        list.Kind != ListKind.Template && id is not null && id[Words.Leading(id).Length..].TrimStart('_', '-') is var number
            && Words.IsNumber(number) && number.Length <= 3 && number != id ? [number] : [];

    private static bool IsCountedOff(SourceList list, MarkerExamples examples) =>
        list is { HasNumbers: false, Kind: not ListKind.Template }
        && !list.Entries.Exists(entry => entry.Parent is not null || NumberIn(entry.Id, list).Any())
        && (list.Count > 1 || !list.IsOfLines)
        && !examples.ShowsDefinition
        && (examples.ShowsNumber || (!list.HasIds && !examples.ShowsName));

    private static IEnumerable<string> LooksOf(string id)
    {
        var hasDigits = id.AsSpan().ContainsAnyInRange('0', '9');
        var isHash = hasDigits && id.Length >= 6 && id.All(character => char.IsAsciiLetterOrDigit(character) || character is '-' or '_');
        string?[] looks = [hasDigits ? Digits.Replace(id, "9") : null, isHash ? $"hash {id.Length}" : null, Affix.Match(id).Groups["look"].Value];
        return looks.OfType<string>().Where(look => look.Length > 0);
    }

    private bool IsYear(string id) => id is ['1' or '2', _, _, _] && _highest < 1000;

    private void Note(SourceEntry entry, MarkerExamples examples, bool isNumberSure)
    {
        foreach (var key in entry.Id is null ? entry.Names.Take(1) : entry.Ids)
        {
            _highest = isNumberSure && Words.NumberOf(key) is { } number ? Math.Max(_highest, number) : _highest;
            _looks.UnionWith(Words.IsNumber(key) || (entry.Id is null && examples.ShowsNumber) ? [] : LooksOf(key));
        }

        if (entry.Url is { } url && Find(entry.Id ?? url) is { } listed)
        {
            _byUrl[Source.KeyOf(url).TrimEnd('/')] = listed.Url == url ? listed : _byKey.GetValueOrDefault(url, listed);
        }
    }

    private void Add(SourceList list, Func<SourceEntry, IEnumerable<string>> keysOf, bool isAmbiguous = false)
    {
        HashSet<string> inThisList = new(StringComparer.OrdinalIgnoreCase);
        foreach (var entry in list.Entries)
        {
            foreach (var key in keysOf(entry))
            {
                var isRepeat = !inThisList.Add(key);
                if (_byKey.TryGetValue(key, out var earlier) && (isRepeat || earlier.IsSameSourceAs(entry)))
                {
                    earlier.Add(entry);
                }
                else
                {
                    var id = key[(key.IndexOf('\n', StringComparison.Ordinal) + 1)..];
                    _byKey[key] = new(id, entry) { IsAmbiguous = isAmbiguous && earlier is not null };
                    _firstWords.Add(Words.Leading(key).ToString());
                }
            }
        }
    }
}
