// An answer's text, with each claim marked by its result.
import { html } from './dom.js';
import { sign, worstOf } from './results.js';

/** The cited records by the words that they are cited for, in the order of the text. One with no claim stands by itself, at the end. */
export function claimsOf(records) {
  const placeOf = record => (record.claim_start === undefined ? record.id : `${record.choice} ${record.claim_start} ${record.claim_end}`);
  const groups = new Map();
  for (const record of records.filter(({ role }) => role === 'cited')) {
    groups.set(placeOf(record), [...groups.get(placeOf(record)) ?? [], record]);
  }
  const claims = [...groups.values()].map(group => {
    const [{ id, choice = 0, claim_start: start = Infinity, claim_end: end, claim_text: text }] = group;
    return { id, choice, start, end, text, records: group, result: worstOf(group) };
  });
  return claims.sort((a, b) => a.choice - b.choice || a.start - b.start || b.end - a.end);
}

export const claimLink = (claim, text) => html('a', { class: `claim ${claim.result.tone}`, href: `?claim=${encodeURIComponent(claim.id)}`, 'data-claim': claim.id },
  text, sign(claim.result.tone), html('span', { class: 'unseen' }, ` (${claim.result.label})`));

/** Returns the text's nodes, and the claims that have no place of their own in it. Offsets count code points. */
export function markText(answer, claims) {
  const characters = [...answer];
  const [nodes, rest] = [[], []];
  const between = (start, end) => characters.slice(start, end).join('');
  let reached = 0;
  for (const claim of claims) {
    const words = between(claim.start, claim.end);
    if (claim.choice !== claims[0].choice || claim.start < reached || words === '' || words !== (claim.text ?? words)) {
      rest.push(claim);
    } else {
      const lead = words.slice(0, words.length - words.trimStart().length);
      nodes.push(between(reached, claim.start) + lead, claimLink(claim, words.trim()), words.slice(words.trimEnd().length));
      reached = claim.end;
    }
  }
  return { nodes: [...nodes, between(reached)], rest };
}
