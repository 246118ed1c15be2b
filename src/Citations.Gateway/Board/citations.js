// The table of records, the newest first.
import { download, follow } from './api.js';
import {
  button, cell, count, heading, html, inRow, link, modelCell, noRows, pathTo, problem, table, when,
} from './dom.js';
import { nothingMatches } from './empty.js';
import { apiQuery, filters, isFiltered } from './filters.js';
import { choice, filterForm } from './form.js';
import { paged } from './paging.js';
import { badge, sourceName, supports, verdictOf, verdicts } from './results.js';

const mostLiveRows = 500;
const columns =
  [['Verdict and support', 'results'], ['Claim'], ['Source', 'medium'], ['Model', 'narrow'], ['Time', 'narrow']];

const titleOf = record => record.claim_text?.trim() || record.cited_text?.trim() || 'No claim';

const row = record => html('tr', { 'data-id': record.id },
  cell('main', inRow(badge(verdictOf(record)), record.support && badge(supports[record.support]))),
  cell('main', link(pathTo('citations', record.id), titleOf(record), 'clamp title')),
  cell('main', html('span', { class: 'clamp' }, sourceName(record))),
  modelCell(record),
  cell('small muted', when(record.created_at)));

const options = results => [['', 'Any'], ...Object.entries(results).map(([name, { label }]) => [name, label])];

export async function citationsPage(main) {
  const list = paged('/v1/citations', apiQuery(), row, 'Show older');
  const nothing = isFiltered ? nothingMatches('record') : noRows('No citation has been read yet. ', link('/', 'See why'));
  const total = html('h2');
  const pause = button('Pause', togglePause);
  const report = error => total.parentNode.after(problem(error));
  const exportAs = format => () =>
    download(`/v1/citations/export?${apiQuery({ format })}`, `citations.${format}`).catch(report);
  const connection = document.getElementById('connection');
  let isPaused = false;

  function recount() {
    total.textContent = `${list.more.hidden ? '' : 'The newest '}${count(list.body.rows.length, 'record')}`;
    nothing.hidden = list.body.rows.length > 0;
  }
  function togglePause() {
    isPaused = !isPaused;
    pause.textContent = isPaused ? 'Resume' : 'Pause';
    if (!isPaused) list.load().catch(report);
  }
  function add(record) {
    if (isPaused || [...list.body.rows].some(shown => shown.dataset.id === record.id)) return;
    list.body.prepend(row(record));

    // Dropping the last row would leave a gap before the older ones, so the table starts again from the top.
    if (list.body.rows.length === mostLiveRows) list.load().catch(report);
  }

  await list.load();
  recount();
  new MutationObserver(recount).observe(list.body, { childList: true });
  const choices = [
    choice('Verdict', 'verdict', options(verdicts)),
    choice('Support', 'support', options(supports)),
    choice('Role', 'role', [['', 'Any'], ['cited', 'Cited'], ['consulted', 'Consulted']]),
  ];
  main.replaceChildren(
    heading('Citations', 'One record for each source at each place in an answer.'),
    filterForm('Search claims, quotes and titles', { choices }),
    html('section', { class: 'card' },
      html('div', { class: 'row' },
        total,
        !filters.has('answered') && pause,
        button('Export CSV', exportAs('csv')),
        button('Export JSON lines', exportAs('jsonl'))),
      table(columns, list.body), nothing, list.more));

  // The rows behind a figure stay as they were counted.
  if (filters.has('answered')) return;
  follow(apiQuery(), {
    // A fresh stream starts at the present, so what came since the last look is fetched again.
    onOpen: async resumes => {
      if (!resumes) await list.load();
      connection.textContent = '● Live';
    },
    onRecord: add,
    onClose: () => (connection.textContent = 'Reconnecting…'),
  });
}
