// One answer: its text with the claims marked, and the chosen claim's passages beside it.
import { labelChips, outcomes } from './answers.js';
import { get } from './api.js';
import { claimLink, claimsOf, markText } from './claims.js';
import { card, count, html, muted, own, pathTo, when } from './dom.js';
import { fields } from './fields.js';
import { passageOf, sourceLink } from './passage.js';
import { badge, isProblem } from './results.js';

const longestTitle = 200;

const code = text => html('code', {}, text);

const claimList = claims => claims.length > 0
  && html('ol', { class: 'claims' }, claims.map(claim => html('li', {}, claimLink(claim, claim.text?.trim() || 'A citation whose words were not kept'))));

function answerCard({ answer }, claims) {
  if (answer === undefined) {
    return card('Its claims, in order', html('div', { class: 'stack tight' },
      claimList(claims) || muted('It cited nothing.'),
      html('p', { class: 'small muted' }, 'The text is not here. To keep questions and answers, set ', code('record.transcript: true'), ' on the route.')));
  }
  const { nodes, rest } = markText(answer, claims);
  return card('The answer', html('div', { class: 'answer', dir: 'auto' }, nodes), rest.length > 0 && [html('h3', {}, 'More claims'), claimList(rest)]);
}

function summary(claims) {
  const results = [...new Set(claims.map(claim => claim.result))];
  return results.map(result => badge({ ...result, label: `${claims.filter(claim => claim.result === result).length} ${result.label.toLowerCase()}` }));
}

function sourcesCard(title, sources, otherwise) {
  const item = source => html('li', {}, sourceLink(source), source.cited > 0 && html('span', { class: 'small muted' }, ` ${count(source.cited, 'citation')}`));
  return card(title, sources.length > 0 ? html('ul', { class: 'sources' }, sources.map(item)) : muted(otherwise));
}

function header(exchange, claims) {
  const { question = 'Answer', outcome } = exchange;
  const isLong = question.length > longestTitle;
  return html('header', { class: 'stack tight' },
    html('a', { class: 'small', href: '/' }, '← All answers'),
    html('h1', { class: isLong && 'clamp' }, own(question)),
    isLong && html('details', {}, html('summary', {}, 'The whole question'), html('blockquote', { tabindex: 0 }, question)),
    html('div', { class: 'row tight small muted' },
      [exchange.model, exchange.route].filter(Boolean).map(name => [own(name), ' · ']), exchange.ended_at && when(exchange.ended_at), labelChips(exchange.labels)),
    html('div', { class: 'row tight' }, summary(claims), outcome !== 'completed' && badge({ label: outcomes[outcome] ?? 'Not ended', tone: 'plain' })));
}

/** Shows a claim's passages. The choice is in the URL, so that it can be shared. */
function chooser(text, panel, claims, sources) {
  function choose(claim) {
    text.querySelectorAll('.claim').forEach(link => link.setAttribute('aria-current', link.dataset.claim === claim.id));
    panel.replaceChildren(
      html('h2', {}, 'The claim and its passage'),
      html('p', { class: 'chosen', dir: 'auto' }, claim.text?.trim()),
      ...claim.records.map(record => passageOf(record, sources)));
    panel.querySelectorAll('blockquote:has(mark)').forEach(quote => (quote.scrollTop = quote.querySelector('mark').offsetTop - 48));
  }
  text.addEventListener('click', event => {
    const link = event.target.closest('.claim');
    if (!link || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    history.replaceState(null, '', link.href);
    choose(claims.find(claim => claim.id === link.dataset.claim));
    panel.scrollIntoView({ block: 'nearest' });
  });
  return choose;
}

export async function answerPage(main, id) {
  const query = new URLSearchParams({ exchange_id: id });
  const [exchange, page] = await Promise.all([get(`/v1${pathTo('exchanges', id)}`), get(`/v1/citations?order=oldest&role=cited&limit=1000&${query}`)]);
  const { sources, notes, counts: _, question, answer: __, ...details } = exchange;
  const claims = claimsOf(page.data);
  const [text, panel] = [answerCard(exchange, claims), html('section', { class: 'card panel stack tight', 'aria-live': 'polite' })];
  const cited = sources.filter(source => source.cited > 0);

  document.title = `${question?.slice(0, longestTitle) ?? 'Answer'} · Citations`;
  main.replaceChildren(
    header(exchange, claims),
    html('div', { class: claims.length > 0 && 'beside' }, text, claims.length > 0 && panel),
    html('p', { hidden: !page.next_cursor }, 'Only the first 1,000 citations are shown. ', html('a', { href: `/citations?${query}` }, 'List all of them')),
    html('div', { class: 'halves' },
      sourcesCard('Supplied and not cited', sources.filter(source => source.cited === 0), sources.length > 0 ? 'Every source was cited.' : 'No source was found.'),
      cited.length > 0 && sourcesCard('Cited', cited),
      notes.length > 0 && card('Notes', html('ul', {}, notes.map(note => html('li', {}, note))))),
    html('details', { class: 'card' }, html('summary', {}, 'The exchange'), fields(details)));

  const wanted = new URLSearchParams(location.search).get('claim');
  const first = claims.find(claim => claim.records.some(record => record.id === wanted)) ?? claims.find(claim => isProblem(claim.result)) ?? claims[0];
  if (first) chooser(text, panel, claims, sources)(first);
}
