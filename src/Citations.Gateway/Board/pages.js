// The permanent pages: one citation, and one exchange.
import { get } from './api.js';
import { compare, tokens } from './diff.js';
import { card, externalLink, html, pathTo } from './dom.js';
import { row, sourceName, table, when } from './table.js';
import { badge, lexicalLimits, supportBadge, supports, tiles, verdictOf } from './verdicts.js';

const [sourceSays, pagesLack] = ['the source says: ', 'the pages do not have: '];
const outcomes = { completed: 'Completed', upstream_failed: 'The upstream failed', client_left: 'The client left' };

const quotation = (content, otherwise) => (content ? html('blockquote', { tabindex: 0 }, content) : html('p', { class: 'muted' }, otherwise));

const marked = (side, tag, tone) => side.map(({ token, differs }) => (differs ? html(tag, { class: tone }, token) : token));

function fields(object) {
  const show = (name, value) => name === 'exchange_id' ? html('a', { href: pathTo('exchanges', value) }, value)
    : name.endsWith('url') ? externalLink(value)
    : name.endsWith('_at') ? when(value)
    : typeof value === 'object' ? JSON.stringify(value) : String(value);
  return html('dl', {}, Object.entries(object).flatMap(([name, value]) => [html('dt', {}, name), html('dd', {}, show(name, value))]));
}

/** The quote, and for a mismatch what differs in it. */
function quoteCards({ cited_text: quote, verdict_detail: detail = '' }) {
  if (quote && detail.startsWith(sourceSays)) {
    const [quoted, actual] = compare(quote, detail.slice(sourceSays.length));
    return [card('The quote', quotation(marked(quoted, 'del', 'mismatch'))), card('What the source says there', quotation(marked(actual, 'ins', 'verified')))];
  }
  const missing = detail.startsWith(pagesLack) ? detail.slice(pagesLack.length).split(' ') : [];
  const words = quote && tokens(quote).map(token => ({ token, differs: missing.includes(token.toLowerCase()) }));
  return [card('The quote', quotation(words && (missing.length > 0 ? marked(words, 'del', 'mismatch') : quote), 'This citation has no quote.'))];
}

const supportCard = record => card('Support',
  html('p', {}, supportBadge(record), ` ${supports[record.support].meaning} ${record.support_detail ?? ''}`),
  record.support_by === 'lexical' && html('p', { class: 'muted' }, lexicalLimits));

export async function citationPage(main, id) {
  const record = await get(`/v1${pathTo('citations', id)}`);
  const { claim_text: claim, cited_text: _, verdict_detail: detail, native, ...rest } = record;
  document.title = `${sourceName(record)} · Citations`;
  main.replaceChildren(
    html('h1', {}, badge(record), sourceName(record)),
    html('p', {}, verdictOf(record).meaning, detail && !detail.startsWith(sourceSays) && ` Why: ${detail}.`,
      html('span', { class: 'muted' }, ' A verdict is about the pointer, not about whether the source supports the claim.')),
    html('div', { class: 'halves' }, card('The claim', quotation(claim, 'This record has no claim.')), quoteCards(record)),
    ...(record.support ? [supportCard(record)] : []),
    card('The record', fields(rest)),
    html('details', { class: 'card', hidden: !native }, html('summary', {}, "The provider's citation"), html('pre', {}, JSON.stringify(native, null, 2))));
}

export async function exchangePage(main, id) {
  const query = new URLSearchParams({ exchange_id: id });
  const [{ counts, notes, ...exchange }, page] = await Promise.all([get(`/v1${pathTo('exchanges', id)}`), get(`/v1/citations?order=oldest&limit=1000&${query}`)]);
  document.title = 'Exchange · Citations';
  main.replaceChildren(
    html('h1', {}, 'Exchange', html('span', { class: `badge ${exchange.outcome === 'completed' ? 'verified' : 'unchecked'}` }, outcomes[exchange.outcome] ?? 'Not ended')),
    html('div', { class: 'tiles' }, tiles(counts.verdicts)),
    ...(notes.length > 0 ? [card('Notes', html('ul', {}, notes.map(note => html('li', {}, note))))] : []),
    card(`${counts.cited} cited, ${counts.consulted} consulted`, table(html('tbody', {}, page.data.map(row))), page.next_cursor && html('a', { href: `/?${query}` }, 'Show all of them')),
    card('The exchange', fields(exchange)));
}
