using Citations.Core.Markers.Syntaxes;

namespace Citations.Core.Requests;

/// <summary>The words of a request, hashed in one pass, to tell an invented id from one in a form that the gateway cannot read.</summary>
internal sealed class RequestWords
{
    private const int LongestWord = 256;
    private const int MostWords = 1 << 20;
    private const int WordsPerPayment = 4096;
    private const int BytesPerWord = 40;

    private readonly HashSet<ulong> _hashes = [];
    private readonly MemoryLease _lease;
    private int _paidFor = WordsPerPayment;
    private bool _isPartial;

    public RequestWords(RequestBody request, IEnumerable<JsonSlice> earlier)
    {
        _lease = request.Lease;
        var chars = new PooledBuffer<char>();
        foreach (var text in earlier.Prepend(request.Root).SelectMany(root => root.Strings()).Where(text => !LooksLikeBase64(text.Content)))
        {
            JsonText.Decode(text.Content, chars);
            AddWords(chars.Span);
            chars.Release();
        }
    }

    /// <summary>Errs towards yes, which accuses no one.</summary>
    public bool MayContain(string id)
    {
        foreach (var word in id.AsSpan().SplitAny(Separators(id)))
        {
            if (id.AsSpan(word) is { IsEmpty: false } part && part.Length <= LongestWord && !_hashes.Contains(Hash(part)) && !_isPartial)
            {
                return false;
            }
        }

        return true;
    }

    // A custom id pattern can allow characters that end a word.
    private static char[] Separators(string id) => [' ', .. id.Where(character => !CiteMarkers.IdCharacters.Contains(character))];

    private static bool LooksLikeBase64(ReadOnlySpan<byte> text) =>
        text.Length > 4096 && !text[128..].ContainsAny(" \",:"u8)
        && text[128..].IndexOf("\\u"u8) < 0 && text.IndexOf("\\n"u8) < 0 && System.Text.Ascii.IsValid(text);

    private static ulong Hash(ReadOnlySpan<char> word)
    {
        // FNV-1a. Unlike a string's hash code it is the same in every run, and so is the verdict.
        var hash = 14695981039346656037;
        foreach (var character in word)
        {
            hash = (hash ^ character) * 1099511628211;
        }

        return hash;
    }

    private bool HasRoom()
    {
        if (!_isPartial && _hashes.Count >= _paidFor)
        {
            _isPartial = _paidFor >= MostWords || !_lease.TryTake(WordsPerPayment * BytesPerWord);
            _paidFor += WordsPerPayment;
        }

        return !_isPartial;
    }

    private void AddWords(ReadOnlySpan<char> text)
    {
        var position = 0;
        while (HasRoom() && text[position..].IndexOfAny(CiteMarkers.IdCharacters) is >= 0 and var gap)
        {
            var start = position + gap;
            position = text[start..].IndexOfAnyExcept(CiteMarkers.IdCharacters) is >= 0 and var length ? start + length : text.Length;
            var word = text[start..position];
            if (word.Length > LongestWord)
            {
                continue;
            }

            _hashes.Add(Hash(word));
            if (start > 0 && text[start - 1] == '\\')
            {
                // JSON inside a string is escaped twice, so the word still starts with the rest of an escape.
                _hashes.Add(Hash(word[Math.Min(word.Length, word[0] == 'u' ? 5 : 1)..]));
            }
        }
    }
}
