// The first page: answers, the newest first.
import { get } from './api.js';
import {
  button, cell, count, heading, html, inRow, keepingFocus, link, modelCell, own, pathTo, redraw, table, when,
} from './dom.js';
import { noCitations, noRequests, nothingMatches } from './empty.js';
import { share, sharesOf, stillCounting } from './figures.js';
import { apiQuery, filters, isFiltered } from './filters.js';
import { filterForm, tabs } from './form.js';
import { paged } from './paging.js';
import { badge } from './results.js';

const shortestPause = 1500;
const columns = [['Question'], ['Citations', 'results'], ['Model', 'narrow'], ['Time', 'narrow']];
const scopes = [['All', { problem: '' }], ['With a problem', { problem: 'true' }]];
const counts = [
  'answers', 'answers_with_sources', 'answers_cited', 'answers_with_problem', 'citations', 'wrong', 'unsupported',
];

export const outcomes = { upstream_failed: 'The upstream failed', client_left: 'The client left' };

/** The list as it was last seen in this tab, with its filters. */
export const hrefOfList = () => `/${sessionStorage.getItem('answers') ?? ''}`;

export const labelChips = (labels = {}) =>
  Object.entries(labels).map(([name, value]) => html('span', { class: 'label' }, own(name), '=', own(value)));

function results(answer) {
  const others = answer.problems - answer.wrong;
  const none = html('span', { class: 'muted' }, answer.has_sources ? 'Cited nothing' : 'None');
  return inRow(
    answer.citations > 0 ? count(answer.citations, 'citation') : none,
    answer.wrong > 0 && badge({ label: `${answer.wrong} wrong`, tone: 'wrong' }),
    others > 0 && badge({ label: `${others} unsupported`, tone: 'unsupported' }),
    outcomes[answer.outcome] && badge({ label: outcomes[answer.outcome], tone: 'plain' }));
}

const titleOf = ({ question, first_claim: claim }) =>
  question ?? (claim ? `… ${claim.trim()} …` : 'An answer whose text was not kept');

const tile = ([name, numbers]) => html('div', { class: 'card tile' }, html('h2', {}, name), share(numbers));

const row = answer => html('tr', { 'data-id': answer.id },
  cell('main', link(pathTo('exchanges', answer.id), titleOf(answer), 'clamp title'), inRow(labelChips(answer.labels))),
  cell('main', results(answer)),
  modelCell(answer),
  cell('small muted', when(answer.ended_at)));

/** Every answer has a day, so the days add up to all of them. */
async function readTotals() {
  const totals = Object.fromEntries(counts.map(name => [name, 0]));
  for (let cursor = ''; cursor !== null;) {
    const page = await get(`/v1/quality?${apiQuery({ by: 'day', limit: 1000, cursor })}`);
    page.data.forEach(day => counts.forEach(name => (totals[name] += day[name])));
    cursor = page.next_cursor;
  }
  return totals;
}

export async function answersPage(main) {
  const list = paged('/v1/exchanges', apiQuery(), row, 'Show older');
  const notices = html('div', { class: 'contents' });
  const tiles = html('div', { class: 'tiles' });
  const total = html('h2');
  const nothing = nothingMatches('answer');
  const pause = button('Pause', () => setPaused(!isPaused));
  const problem = filters.get('problem') ?? '';
  const scope = tabs('Which answers', scopes, changes => changes.problem === problem);
  const board = html('div', { class: 'stack' },
    filterForm('Search questions, answers and sources', { shownElsewhere: problem === 'true' ? ['problem'] : [] }),
    tiles,
    html('section', { class: 'card' },
      html('div', { class: 'row' }, total, scope, pause),
      table(columns, list.body), nothing, list.more));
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
    keepingFocus(list.body, () => list.replace(page));
    shown = JSON.stringify(page);
    board.hidden = totals.answers === 0 && !isFiltered;
    nothing.hidden = page.data.length > 0;
    total.textContent = count(totals.answers, 'answer');
    redraw(tiles, sharesOf(totals).map(tile));
    const hasNoCitation = totals.citations === 0 && !isFiltered && !page.is_partial;
    redraw(notices, stillCounting(page), board.hidden ? noRequests() : hasNoCitation && noCitations(totals, page.data));
  }

  // Someone who has asked for older rows is reading them. A slow query is not repeated often.
  list.more.addEventListener('click', () => setPaused(true));
  async function keepRefreshing() {
    const started = performance.now();
    if (!isPaused && !document.hidden) {
      await refresh().then(() => setPaused(isPaused), () => (connection.textContent = 'Reconnecting…'));
    }
    setTimeout(keepRefreshing, Math.max(shortestPause, 10 * (performance.now() - started)));
  }

  await refresh();
  sessionStorage.setItem('answers', location.search);
  main.replaceChildren(heading('Answers', 'What was asked, and how well each answer cited.'), notices, board);
  setPaused(false);
  setTimeout(keepRefreshing, shortestPause);
}
