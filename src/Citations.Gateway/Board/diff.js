const mostComparisons = 4_000_000;

/** Words, single CJK characters, punctuation and runs of space. */
export const tokens = text => text.match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])[\p{L}\p{N}\p{M}])+|\s+|[^]/gu) ?? [];

const isSpace = token => /^\s/.test(token);

/** Each text as tokens, with `differs` set on those outside their longest common subsequence. Whitespace never differs. */
export function compare(...texts) {
  const sides = texts.map(text => tokens(text).map(token => ({ token, differs: !isSpace(token) })));
  const [a, b] = sides.map(side => side.filter(({ differs }) => differs));
  if (a.length * b.length > mostComparisons) return texts.map(token => [{ token, differs: false }]);

  const common = Array.from({ length: a.length + 1 }, () => new Uint16Array(b.length + 1));
  for (let i = a.length - 1; i >= 0; i--) {
    for (let j = b.length - 1; j >= 0; j--) {
      common[i][j] = a[i].token === b[j].token ? common[i + 1][j + 1] + 1 : Math.max(common[i + 1][j], common[i][j + 1]);
    }
  }
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    if (a[i].token === b[j].token) a[i++].differs = b[j++].differs = false;
    else if (common[i + 1][j] >= common[i][j + 1]) i++;
    else j++;
  }
  return sides;
}
