// One answer: its text with the claims marked, and the chosen claim's passages beside it.
import { hrefOfList, labelChips, outcomes } from './answers.js';
import { get } from './api.js';
import { claimLink, claimsOf, markText } from './claims.js';
import {
  button, card, code, count, html, inRow, link, muted, own, paragraph, pathTo, redraw, stack, when,
} from './dom.js';
import { fields } from './fields.js';
import { passageOf, sourceLink } from './passage.js';
import { badge, isProblem } from './results.js';

const longestTitle = 200;
const mostCitations = 1000;
const roomAboveEvidence = 48;

function claimList(claims) {
  const item = claim => html('li', {}, claimLink(claim, claim.text?.trim() || 'A citation whose words were not kept'));
  return claims.length > 0 && html('ol', { class: 'claims' }, claims.map(item));
}

function whyNoText({ question, outcome }) {
  if (outcome === undefined) return 'It is still running, or its gateway was killed, or its text has been erased.';
  if (question !== undefined || outcome === 'upstream_failed') return 'The gateway read no text in the response.';
  return [
    'Its text was not kept, or has been erased. To keep questions and answers, a route needs ',
    code('record.transcript: true'), ', and must not have ', code('record.content: none'), '.',
  ];
}

function answerCard(exchange, claims) {
  const { answer } = exchange;
  if (answer === undefined) {
    return card('Its claims, in order', stack(
      claimList(claims) || muted('It cited nothing.'),
      html('p', { class: 'small muted' }, whyNoText(exchange))));
  }
  const { nodes, rest } = markText(answer, claims);
  return card('The answer',
    html('div', { class: 'answer', dir: 'auto' }, nodes),
    rest.length > 0 && [html('h3', {}, 'More claims'), claimList(rest)]);
}

function summary(claims) {
  const byResult = Map.groupBy(claims, claim => claim.result);
  return [...byResult].map(([result, { length }]) => badge({ ...result, label: `${result.label}: ${length}` }));
}

function sourcesCard(title, sources) {
  const item = source => html('li', {},
    sourceLink(source),
    source.cited > 0 && html('span', { class: 'small muted' }, ` ${count(source.cited, 'citation')}`));
  const list = html('ul', { class: 'sources' }, sources.map(item));
  return card(title, sources.length > 0 ? list : muted('None is on record.'));
}

function sourcesAndNotes({ sources, notes }) {
  const cited = sources.filter(source => source.cited > 0);
  const uncited = sources.filter(source => source.cited === 0);
  return html('div', { class: 'halves' },
    sourcesCard('Supplied and not cited', uncited),
    cited.length > 0 && sourcesCard('Cited', cited),
    notes.length > 0 && card('Notes', html('ul', {}, notes.map(note => html('li', {}, note)))));
}

function header(exchange, claims) {
  const { question = 'Answer', outcome } = exchange;
  const isLong = question.length > longestTitle;
  const ending = outcomes[outcome] && badge({ label: outcomes[outcome], tone: 'plain' });
  return html('header', { class: 'stack tight' },
    link(hrefOfList(), '← Answers', 'small'),
    html('h1', { class: isLong && 'clamp' }, own(question)),
    isLong && html('details', {},
      html('summary', {}, 'The whole question'),
      html('blockquote', { tabindex: 0 }, question)),
    html('div', { class: 'row tight small muted' },
      [exchange.model, exchange.route].filter(Boolean).map(name => [own(name), ' · ']),
      exchange.ended_at && when(exchange.ended_at),
      labelChips(exchange.labels)),
    inRow(summary(claims), ending));
}

/** Shows a claim's passages. The choice is in the URL, so that it can be shared. */
function chooser(text, panel, claims, sources) {
  const back = button('↑ Back to the claim', () => text.querySelector('[aria-current=true]').focus());
  function choose(claim) {
    for (const mark of text.querySelectorAll('.claim')) {
      mark.setAttribute('aria-current', mark.dataset.claim === claim.id);
    }
    panel.replaceChildren(
      html('div', { class: 'row' }, html('h2', {}, 'The claim and its passage'), back),
      html('p', { class: 'chosen', dir: 'auto' }, claim.text?.trim()),
      ...claim.records.map(record => passageOf(record, sources)));
    for (const quote of panel.querySelectorAll('blockquote:has(mark)')) {
      quote.scrollTop = quote.querySelector('mark').offsetTop - roomAboveEvidence;
    }
  }
  text.addEventListener('click', event => {
    const mark = event.target.closest('.claim');
    if (!mark || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    history.replaceState(null, '', mark.href);
    choose(claims.find(claim => claim.id === mark.dataset.claim));
    panel.scrollIntoView({ block: 'nearest' });

    // The button shows only where the passage is below the answer, and the claim may have scrolled away.
    back.focus();
  });
  return choose;
}

function firstToShow(claims) {
  const wanted = new URLSearchParams(location.search).get('claim');
  return claims.find(claim => claim.records.some(record => record.id === wanted))
    ?? claims.find(claim => isProblem(claim.result))
    ?? claims[0];
}

export async function answerPage(main, id) {
  const query = new URLSearchParams({ exchange_id: id });
  const [exchange, page] = await Promise.all([
    get(`/v1${pathTo('exchanges', id)}`),
    get(`/v1/citations?order=oldest&role=cited&limit=${mostCitations}&${query}`),
  ]);
  const { sources, notes, counts, question, answer, ...details } = exchange;
  const claims = claimsOf(page.data);
  const hasClaims = claims.length > 0;
  const text = answerCard(exchange, claims);
  const panel = html('section', { class: 'card panel stack tight', 'aria-live': 'polite' });

  document.title = `${question?.slice(0, longestTitle) ?? 'Answer'} · Citations`;
  redraw(main,
    header(exchange, claims),
    html('div', { class: hasClaims && 'beside' }, text, hasClaims && panel),
    page.next_cursor && paragraph(
      `Only the first ${count(mostCitations, 'citation')} are shown. `,
      link(`/citations?${query}`, 'List all of them')),
    sourcesAndNotes(exchange),
    html('details', { class: 'card' }, html('summary', {}, 'The exchange'), fields(details)));
  if (hasClaims) chooser(text, panel, claims, sources)(firstToShow(claims));
}
