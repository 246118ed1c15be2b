import { html } from './dom.js';

export const verdicts = {
  verified: { label: 'Verified', meaning: 'The quote is what the source says at that place.' },
  resolved: { label: 'Resolved', meaning: 'The source exists. There is no quote to compare.' },
  unchecked: { label: 'Unchecked', meaning: 'The gateway cannot see the source.' },
  mismatch: { label: 'Mismatch', meaning: 'The source says something else there.', isWrong: true },
  out_of_range: { label: 'Out of range', meaning: 'The source exists, but the cited part of it does not.', isWrong: true },
  unknown_source: { label: 'Unknown source', meaning: 'This source is nowhere in the exchange.', isWrong: true },
};

const consulted = { label: 'Consulted', meaning: 'The provider listed this source, but the answer does not cite it.' };

export const verdictOf = record => verdicts[record.verdict] ?? consulted;

export const badge = record => html('span', { class: `badge ${record.verdict ?? 'consulted'}` }, verdictOf(record).label);

export const countWrong = counts => Object.entries(counts).reduce((sum, [name, count]) => sum + (verdicts[name]?.isWrong ? count : 0), 0);

/** One tile for each verdict. With `hrefOf` they are links. */
export const tiles = (counts, hrefOf, current) => Object.entries(verdicts).map(([name, { label, meaning }]) =>
  html(hrefOf ? 'a' : 'div', { class: `card tile ${name}`, href: hrefOf?.(name), title: meaning, 'aria-current': name === current && 'true' },
    html('strong', {}, (counts[name] ?? 0).toLocaleString()), label));

export const supports = {
  matches: { label: 'Matches', tone: 'verified', meaning: "The passage has the claim's substance, numbers and names." },
  supported: { label: 'Supported', tone: 'verified', meaning: 'The judge says that the passage supports the claim.' },
  unsure: { label: 'Unsure', tone: 'unchecked', meaning: 'There is too little to say whether the passage supports the claim.' },
  unsupported: { label: 'Unsupported', tone: 'mismatch', meaning: 'The passage does not bear the claim out.' },
};

export const lexicalLimits = 'Word overlap finds the wrong source and the wrong number; it is blind to a contradiction in the same words.';

export const supportBadge = ({ support }) => support && html('span', { class: `badge ${supports[support].tone}` }, supports[support].label);
