// What the gateway can say of a citation. Each has a sign as well as a colour.
import { html } from './dom.js';

export const verdicts = {
  verified: { label: 'Verified', tone: 'good', meaning: 'The quote is what the source says at that place.' },
  resolved: { label: 'Resolved', tone: 'plain', meaning: 'The source exists. There is no quote to compare.' },
  unchecked: { label: 'Unchecked', tone: 'plain', meaning: 'The gateway cannot see the source.' },
  mismatch: { label: 'Mismatch', tone: 'wrong', meaning: 'The source says something else there.' },
  out_of_range: { label: 'Out of range', tone: 'wrong', meaning: 'The source exists, but the cited part of it does not.' },
  unknown_source: { label: 'Unknown source', tone: 'wrong', meaning: 'This source is nowhere in the exchange.' },
};

export const supports = {
  matches: { label: 'Matches', tone: 'good', meaning: "The passage has the claim's substance, numbers and names." },
  supported: { label: 'Supported', tone: 'good', meaning: 'The judge says that the passage supports the claim.' },
  unsure: { label: 'Unsure', tone: 'unsure', meaning: 'There is too little to say whether the passage supports the claim.' },
  unsupported: { label: 'Unsupported', tone: 'unsupported', meaning: 'The passage does not bear the claim out.' },
};

export const lexicalLimits =
  'Word overlap finds the wrong source and the wrong number; it is blind to a contradiction in the same words.';

const consulted =
  { label: 'Consulted', tone: 'plain', meaning: 'The provider listed this source, but the answer does not cite it.' };

// The worst comes first.
const signs = { wrong: '✕', unsupported: '!', unsure: '?', plain: '–', good: '✓' };

export const verdictOf = record => verdicts[record.verdict] ?? consulted;

/** A wrong pointer matters most, and after that the words do. */
export const resultOf = record => (verdictOf(record).tone !== 'wrong' && supports[record.support]) || verdictOf(record);

export const isProblem = ({ tone }) => tone === 'wrong' || tone === 'unsupported';

export const worstOf = records =>
  Object.keys(signs).flatMap(tone => records.map(resultOf).filter(result => result.tone === tone))[0];

export const sign = tone => html('span', { class: `sign ${tone}`, 'aria-hidden': 'true' }, signs[tone]);

export const badge = ({ label, tone, meaning }) =>
  html('span', { class: `badge ${tone}`, title: meaning }, sign(tone), label);

export const sourceName = source => source.title ?? source.url
  ?? ((source.reference_id ?? source.file_id) && `Source ${source.reference_id ?? source.file_id}`)
  ?? (source.document_index === undefined ? 'Unnamed source' : `Document ${source.document_index}`);
