// The first page: answers, the newest first.
import { get } from './api.js';
import { cell, count, heading, html, own, pathTo, redraw, table, when } from './dom.js';
import { noCitations, noRequests, nothingMatches } from './empty.js';
import { share, sharesOf, stillCounting } from './figures.js';
import { apiQuery, filters, isFiltered } from './filters.js';
import { filterForm, tabs } from './form.js';
import { paged } from './paging.js';
import { badge } from './results.js';

const shortestPause = 1500;
const columns = [['Question'], ['Citations', 'results'], ['Model', 'narrow'], ['Time', 'narrow']];

export const outcomes = { upstream_failed: 'The upstream failed', client_left: 'The client left' };

export const labelChips = (labels = {}) => Object.entries(labels).map(([name, value]) => html('span', { class: 'label' }, own(name), '=', own(value)));

function results(answer) {
  const others = answer.problems - answer.wrong;
  return html('div', { class: 'row tight' },
    answer.citations > 0 ? count(answer.citations, 'citation') : html('span', { class: 'muted' }, answer.has_sources ? 'Cited nothing' : 'None'),
    answer.wrong > 0 && badge({ label: `${answer.wrong} wrong`, tone: 'wrong' }),
    others > 0 && badge({ label: `${others} unsupported`, tone: 'unsupported' }),
    outcomes[answer.outcome] && badge({ label: outcomes[answer.outcome], tone: 'plain' }));
}

const row = answer => html('tr', { 'data-id': answer.id },
  cell('main',
    html('a', { class: 'clamp title', href: pathTo('exchanges', answer.id) }, answer.question ?? (answer.first_claim ? `… ${answer.first_claim.trim()} …` : 'An answer whose text was not kept')),
    html('div', { class: 'row tight' }, labelChips(answer.labels))),
  cell('main', results(answer)),
  cell('small', html('span', { class: 'clamp' }, answer.model ?? '–'), html('span', { class: 'clamp muted' }, answer.route)),
  cell('small muted', when(answer.ended_at)));

/** Every answer has a day, so the days add up to all of them. */
async function readTotals() {
  const totals = { answers: 0, answers_with_sources: 0, answers_cited: 0, answers_with_problem: 0, citations: 0, wrong: 0, unsupported: 0 };
  for (let cursor = ''; cursor !== null;) {
    const page = await get(`/v1/quality?${apiQuery({ by: 'day', limit: 1000, cursor })}`);
    page.data.forEach(day => Object.keys(totals).forEach(name => (totals[name] += day[name])));
    cursor = page.next_cursor;
  }
  return totals;
}

export async function answersPage(main) {
  const list = paged('/v1/exchanges', apiQuery(), row, 'Show older');
  const [notices, tiles, total, nothing] = [html('div', { class: 'contents' }), html('div', { class: 'tiles' }), html('h2'), nothingMatches('answer')];
  const pause = html('button', { type: 'button', click: () => setPaused(!isPaused) }, 'Pause');
  const scope = tabs('Which answers', [['All', { problem: '' }], ['With a problem', { problem: 'true' }]], ({ problem }) => problem === (filters.get('problem') ?? ''));
  const board = html('div', { class: 'stack' },
    filterForm('Search questions, answers and sources', { shownElsewhere: filters.get('problem') === 'true' ? ['problem'] : [] }),
    tiles,
    html('section', { class: 'card' }, html('div', { class: 'row' }, total, scope, pause), table(columns, list.body), nothing, list.more));
  const connection = document.getElementById('connection');
  let shown, isPaused = false;

  function setPaused(value) {
    isPaused = value;
    pause.textContent = isPaused ? 'Resume' : 'Pause';
    connection.textContent = isPaused ? 'Paused' : '● Live';
  }
  async function refresh() {
    const page = await list.fetchFirst();
    if (JSON.stringify(page) === shown) return;
    const totals = await readTotals();
    if (isPaused) return;
    const focused = list.body.contains(document.activeElement) && document.activeElement.href;
    list.replace(page);
    [...list.body.querySelectorAll('a')].find(link => link.href === focused)?.focus({ preventScroll: true });
    shown = JSON.stringify(page);
    board.hidden = totals.answers === 0 && !isFiltered;
    nothing.hidden = page.data.length > 0;
    total.textContent = count(totals.answers, 'answer');
    redraw(tiles, sharesOf(totals).map(([name, numbers]) => html('div', { class: 'card tile' }, html('h2', {}, name), share(numbers))));
    const hasNoCitation = totals.citations === 0 && !isFiltered && !page.is_partial;
    redraw(notices, stillCounting(page), board.hidden ? noRequests() : hasNoCitation && noCitations(totals, page.data));
  }

  // Someone who has asked for older rows is reading them. A slow query is not repeated often.
  list.more.addEventListener('click', () => setPaused(true));
  async function keepRefreshing() {
    const started = performance.now();
    if (!isPaused && !document.hidden) await refresh().then(() => setPaused(isPaused), () => (connection.textContent = 'Reconnecting…'));
    setTimeout(keepRefreshing, Math.max(shortestPause, 10 * (performance.now() - started)));
  }

  await refresh();
  main.replaceChildren(heading('Answers', 'What was asked, and how well each answer cited.'), notices, board);
  setPaused(false);
  setTimeout(keepRefreshing, shortestPause);
}
