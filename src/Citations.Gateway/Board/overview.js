import { download, follow, get } from './api.js';
import { chart } from './chart.js';
import { card, html, problem, redraw } from './dom.js';
import { apiQuery, filterForm, filters, hrefWith } from './filters.js';
import { row, sourceName, table } from './table.js';
import { countWrong, tiles } from './verdicts.js';

const pageSize = 50;
const mostLiveRows = 500;
const statsPause = 3000;

function firstSteps() {
  return card('No citations yet',
    html('p', {}, 'Point a client at the proxy, on port 8080 unless you changed it. With the built-in routes:'),
    html('pre', {}, `curl http://127.0.0.1:8080/openai/v1/responses \\
  -H "Authorization: Bearer $OPENAI_API_KEY" -H "Content-Type: application/json" \\
  -d '{"model": "gpt-4.1", "tools": [{"type": "web_search"}], "input": "What is new in .NET?"}'`),
    html('p', {}, 'Its citations will appear here as they stream. For a tour without a key, run ', html('code', {}, 'citations-gateway demo'), '.'));
}

function topSources({ sources }) {
  return html('ol', { class: 'sources' }, sources.map(source => html('li', {},
    html('a', { href: hrefWith(source.url ? { url: source.url } : { q: sourceName(source) }), title: source.url }, sourceName(source)),
    countWrong(source.verdicts) > 0 && html('span', { class: 'badge mismatch' }, `${countWrong(source.verdicts)} wrong`),
    html('span', { class: 'muted' }, source.cited.toLocaleString()))));
}

/** The counts, the chart and the top sources. `refresh` can be called for every record: it asks the API only now and then. */
function summary() {
  const node = { tiles: html('nav', { class: 'tiles', 'aria-label': 'Verdicts' }), chart: html('div'), sources: html('div') };
  const current = filters.get('verdict');
  async function load() {
    const stats = await get(`/v1/stats?${apiQuery()}`);
    redraw(node.tiles, ...tiles(stats.counts.verdicts, name => hrefWith({ verdict: name === current ? '' : name }), current));
    redraw(node.chart, chart(stats), html('p', { class: 'small muted', hidden: !stats.is_partial }, `Counted over the newest ${stats.counts.records.toLocaleString()} records.`));
    redraw(node.sources, topSources(stats));
  }
  let timer;
  const refresh = delay => (timer ??= setTimeout(() => load().catch(() => {}).finally(() => (timer = undefined)), delay));
  return { load, refresh, nodes: [node.tiles, html('div', { class: 'columns' }, card('Verdicts over time', node.chart), card('Top sources', node.sources))] };
}

/** The table of records, newest first. */
function feed() {
  const body = html('tbody');
  const nothing = html('p', { class: 'muted' }, 'No record matches. ', html('a', { href: '/' }, 'Clear the filters'));
  const older = html('button', { type: 'button', click: () => load(cursor).catch(report) }, 'Show older');
  const pause = html('button', { type: 'button', click: togglePause }, 'Pause');
  const exportAs = (format, label) => html('button', { type: 'button', click: () => download(`/v1/citations/export?format=${format}&${apiQuery()}`, `citations.${format}`).catch(report) }, label);
  const node = html('section', { class: 'card' },
    html('div', { class: 'row' }, html('h2', {}, 'Citations'), pause, exportAs('csv', 'Export CSV'), exportAs('jsonl', 'Export JSON lines')), table(body), nothing, older);
  const report = error => node.prepend(problem(error));
  let cursor, isPaused = false;

  async function load(after) {
    const page = await get(`/v1/citations?limit=${pageSize}&${apiQuery()}${after ? `&cursor=${after}` : ''}`);
    body[after ? 'append' : 'replaceChildren'](...page.data.map(row));
    cursor = page.next_cursor;
    older.hidden = !cursor;
    nothing.hidden = body.rows.length > 0;
  }
  function togglePause() {
    isPaused = !isPaused;
    pause.textContent = isPaused ? 'Resume' : 'Pause';
    if (!isPaused) load().catch(report);
  }
  function add(record) {
    if (isPaused || [...body.rows].some(shown => shown.dataset.id === record.id)) return;
    body.prepend(row(record));
    nothing.hidden = true;
    if (body.rows.length > mostLiveRows) {
      // The cursor no longer follows the last row, so older records start again from the top.
      body.lastChild.remove();
      cursor = undefined;
      older.hidden = false;
    }
  }
  return { node, load, add, isEmpty: () => body.rows.length === 0 };
}

export async function overview(main) {
  const [counts, records, welcome] = [summary(), feed(), firstSteps()];
  const board = [filterForm(), ...counts.nodes, records.node];
  const connection = document.getElementById('connection');
  function showWelcomeIfEmpty() {
    welcome.hidden = !records.isEmpty() || filters.size > 0;
    board.forEach(node => (node.hidden = !welcome.hidden));
  }
  const load = () => Promise.all([counts.load(), records.load()]).then(showWelcomeIfEmpty);

  await load();
  main.replaceChildren(html('h1', { class: 'unseen' }, 'Citations'), welcome, ...board);
  follow(apiQuery(), {
    // A fresh stream starts at the present, so what came since the last look is fetched again.
    onOpen: async resumes => {
      if (!resumes) await load();
      connection.textContent = '● Live';
    },
    onRecord: record => {
      counts.refresh(records.isEmpty() ? 0 : statsPause);
      records.add(record);
      showWelcomeIfEmpty();
    },
    onClose: () => (connection.textContent = 'Reconnecting…'),
  });
}
