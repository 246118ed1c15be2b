// One citation's passage, beside what is wrong with it.
import { compare, tokens } from './diff.js';
import { externalLink, html, link, muted, own, paragraph, pathTo } from './dom.js';
import { badge, lexicalLimits, resultOf, sourceName, supports, verdictOf } from './results.js';

const [sourceSays, pagesLack] = ['the source says: ', 'the pages do not have: '];
const longestIdShown = 24;

const quotation = (title, content) =>
  html('div', {}, html('h3', {}, title), html('blockquote', { tabindex: 0 }, content));

const marked = (side, tag, tone) =>
  side.map(({ token, differs }) => (differs ? html(tag, { class: tone }, token) : token));

function withEvidence(passage, evidence) {
  const start = evidence ? passage.indexOf(evidence) : -1;
  if (start < 0) return undefined;
  return [passage.slice(0, start), html('mark', {}, evidence), passage.slice(start + evidence.length)];
}

/** For a mismatch, the quote against the source's words. Otherwise the passage, with its closest sentences marked. */
function quotations({ cited_text: quote, verdict_detail: detail = '', evidence_text: evidence }) {
  if (quote && detail.startsWith(sourceSays)) {
    const [quoted, actual] = compare(quote, detail.slice(sourceSays.length));
    return [
      quotation('The quote', marked(quoted, 'del', 'wrong')),
      quotation('What the source says there', marked(actual, 'ins', 'good')),
    ];
  }
  if (quote && detail.startsWith(pagesLack)) {
    const missing = detail.slice(pagesLack.length).split(' ');
    const quoted = tokens(quote).map(token => ({ token, differs: missing.includes(token.toLowerCase()) }));
    return quotation('The quote', marked(quoted, 'del', 'wrong'));
  }
  const inQuote = quote && withEvidence(quote, evidence);
  return [
    quote && quotation('The passage', inQuote ?? quote),
    evidence && !inQuote && quotation('Closest in the source', html('mark', {}, evidence)),
  ];
}

function betterSource({ better_reference_id: id }, sources) {
  const source = sources.find(known => known.reference_id === id)
    ?? sources.find(known => known.url === id || `${known.document_index}` === id)
    ?? { reference_id: id };
  return html('p', { class: 'better' },
    html('strong', {}, 'Better source: '), sourceLink(source), ' matches this claim.');
}

export function sourceLink(source) {
  const hasName = (source.title ?? source.url) !== undefined && source.reference_id !== source.title;
  const showsId = hasName && source.reference_id?.length <= longestIdShown;
  const id = showsId && html('span', { class: 'label' }, own(source.reference_id));
  return html('span', {}, id, id && ' ', externalLink(source.url, own(sourceName(source))));
}

/** `sources` are its exchange's, which name a better one. */
export function passageOf(record, sources = [], { isOwnPage = false } = {}) {
  const [result, verdict, support] = [resultOf(record), verdictOf(record), supports[record.support]];
  const detail = record.verdict_detail;
  const why = detail && !detail.startsWith(sourceSays) && ` Why: ${detail}.`;
  const lacksPassage = record.verdict !== 'unknown_source' && !record.cited_text && !record.evidence_text;
  const judge = record.support_by === 'lexical' ? lexicalLimits : `Judged by ${record.support_by}.`;
  return html('article', { class: 'stack tight passage' },
    html('div', { class: 'row' }, badge(result), html('strong', {}, sourceLink(record))),
    (result === verdict || why) && paragraph(verdict.meaning, why),
    support && paragraph(result === verdict && [badge(support), ' '], record.support_detail ?? support.meaning),
    record.better_reference_id !== undefined && betterSource(record, sources),
    quotations(record),
    lacksPassage && muted('No passage was recorded for this citation.'),
    html('p', { class: 'small muted' },
      support && `${judge} `,
      !isOwnPage && link(pathTo('citations', record.id), 'The whole record')));
}
