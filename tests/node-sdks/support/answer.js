// The one answer that every provider gives here, and what each mode makes of it.
export const url = 'https://example.org/tides';

export const claim = 'Tides 🌊 rise.';

export const sources = `Citation Marker: \ue200cite\ue202doc1\ue201\nTitle: Tides\nURL: ${url}\n\n[L1] Tides rise twice a day.\n`;

/** The marker is split, and one piece is nothing but marker. */
export const pieces = [`${claim}\ue200ci`, 'te\ue202do', 'c1\ue201 They', ' fall.'];

export const textIn = {
  observe: pieces.join(''),
  strip: `${claim} They fall.`,
  links: `${claim}[[1]](${url}) They fall.`,
  annotate: `${claim} They fall.`,
};

/** What a mode's added citations should come to, as [url, words]. */
export const addedIn = mode => (mode === 'annotate' ? [[url, claim]] : []);

export const codePoints = (text, start, end) => [...text].slice(start, end).join('');
