// An answer's text, with each claim marked by its result.
import { html } from './dom.js';
import { sign, worstOf } from './results.js';

const placeOf = ({ id, choice, claim_start: start, claim_end: end }) =>
  (start === undefined ? id : `${choice} ${start} ${end}`);

/** The records by the words that they are cited for, in the order of the text. One with no claim stands last, alone. */
export function claimsOf(records) {
  const groups = Map.groupBy(records, placeOf);
  const claims = [...groups.values()].map(group => {
    const [{ id, choice = 0, claim_start: start = Infinity, claim_end: end, claim_text: text }] = group;
    return { id, choice, start, end, text, records: group, result: worstOf(group) };
  });
  return claims.sort((a, b) => a.choice - b.choice || a.start - b.start || b.end - a.end);
}

export const claimLink = ({ id, result }, text) => html('a',
  { class: `claim ${result.tone}`, href: `?claim=${encodeURIComponent(id)}`, 'data-claim': id },
  text,
  sign(result.tone),
  html('span', { class: 'unseen' }, ` (${result.label})`));

/** Returns the text's nodes, and the claims that have no place of their own in it. Offsets count code points. */
export function markText(answer, claims) {
  const characters = [...answer];
  const [nodes, rest] = [[], []];
  const between = (start, end) => characters.slice(start, end).join('');
  let reached = 0;
  for (const claim of claims) {
    const words = between(claim.start, claim.end);
    const isInText = claim.choice === claims[0].choice && words !== '' && words === (claim.text ?? words);
    if (!isInText || claim.start < reached) {
      rest.push(claim);
    } else {
      const lead = words.slice(0, words.length - words.trimStart().length);
      const trail = words.slice(words.trimEnd().length);
      nodes.push(between(reached, claim.start) + lead, claimLink(claim, words.trim()), trail);
      reached = claim.end;
    }
  }
  return { nodes: [...nodes, between(reached)], rest };
}
