// Counts and shares. Each is a link to the rows behind it.
import { html, link, muted, svg } from './dom.js';
import { answersBehind, citationsBehind } from './filters.js';

const fewestForAShare = 20;

export const figure = (number, href) => (number > 0 ? link(href, number.toLocaleString()) : number.toLocaleString());

function percent(fraction) {
  const isNearAnEnd = fraction < 0.1 || fraction > 0.99;
  return fraction.toLocaleString([], { style: 'percent', maximumFractionDigits: isNearAnEnd ? 1 : 0 });
}

/** Wilson's 95% interval: where the share would lie over many more answers. */
function interval(part, whole) {
  const z2 = 1.96 ** 2;
  const [middle, reach] = [part + z2 / 2, Math.sqrt(z2 * (part * (whole - part) / whole + z2 / 4))];
  return [Math.max(0, (middle - reach) / (whole + z2)), Math.min(1, (middle + reach) / (whole + z2))];
}

function bar(part, whole, tone) {
  const [low, high] = interval(part, whole);
  return svg('svg', { class: `bar ${tone}`, viewBox: '0 0 100 6', preserveAspectRatio: 'none', role: 'img' },
    svg('title', {}, `Likely between ${percent(low)} and ${percent(high)}`),
    svg('rect', { class: 'track', width: 100, height: 6 }),
    svg('rect', { class: 'range', x: 100 * low, width: 100 * (high - low), height: 6 }),
    svg('rect', { x: Math.min(99, Math.max(0, 100 * part / whole - 0.5)), width: 1, height: 6 }));
}

export function share({ part, whole, tone, partHref, wholeHref }) {
  if (whole === 0) return html('span', { class: 'muted' }, '–');
  return html('div', { class: whole < fewestForAShare ? 'share few' : 'share' },
    html('strong', {}, percent(part / whole)),
    html('span', { class: 'small muted' }, figure(part, partHref), ' of ', figure(whole, wholeHref)),
    bar(part, whole, tone));
}

/** The shares of one row of /v1/quality. `scope` is the filters that choose the row. */
export function sharesOf(row, scope = {}) {
  const answers = changes => answersBehind({ ...scope, ...changes });
  const citations = changes => citationsBehind({ ...scope, ...changes });
  const ofSourced = { whole: row.answers_with_sources, wholeHref: answers({ has_sources: 'true' }) };
  const ofCitations = { whole: row.citations, wholeHref: citations({}) };
  const partOf = (whole, part, partHref, tone) => ({ ...whole, part, partHref, tone });
  return [
    ['With a problem', partOf(ofSourced, row.answers_with_problem, answers({ problem: 'true' }), 'wrong')],
    ['Cite their sources', partOf(ofSourced, row.answers_cited, answers({ cited: 'true' }), 'good')],
    ['Wrong citations', partOf(ofCitations, row.wrong, citations({ wrong: 'true' }), 'wrong')],
    ['Unsupported citations',
      partOf(ofCitations, row.unsupported, citations({ support: 'unsupported' }), 'unsupported')],
  ];
}

export const stillCounting = ({ is_partial: isPartial }) => isPartial && html('div', { class: 'card notice', role: 'status' },
  muted('Some answers have yet to be counted, so these figures are too low. Look again shortly.'));
