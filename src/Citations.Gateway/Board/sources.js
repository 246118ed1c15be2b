// The sources that answers were given, ranked.
import { cell, count, externalLink, heading, html, link, muted, namedCell, noRows, own, table } from './dom.js';
import { nothingMatches } from './empty.js';
import { figure, stillCounting } from './figures.js';
import { answersBehind, apiQuery, citationsBehind, filters, isFiltered } from './filters.js';
import { filterForm, tabs } from './form.js';
import { paged } from './paging.js';

const isUncited = filters.get('cited') === 'false';
const order = filters.get('order') ?? (isUncited ? 'supplied' : 'cited');
const counts = { supplied: 'Supplied', cited: 'Cited', wrong: 'Wrong', unsupported: 'Unsupported' };
const views = [
  ...Object.keys(counts).map(name => [`Most ${name}`, { order: name, cited: '' }]),
  ['Never cited', { order: '', cited: 'false' }],
];
const isShown = view => (isUncited ? view.cited === 'false' : view.order === order);

function whyEmpty() {
  if (isUncited) return noRows('There is no source that was supplied and never cited.');
  if (isFiltered) return nothingMatches('source');
  return noRows('No source with a URL or a title has been seen. ', link('/', 'See the answers'));
}

function row(source) {
  const scope = { source: source.url ?? source.title, cited: '' };
  const address = source.title ? source.url : /^https?:/i.test(source.url) && 'Open it';
  const answers = answersBehind(scope);
  const citations = changes => citationsBehind({ ...scope, ...changes });
  const hrefs = {
    supplied: answers,
    cited: citations({}),
    wrong: citations({ wrong: 'true' }),
    unsupported: citations({ support: 'unsupported' }),
  };
  return html('tr', {},
    cell('main',
      link(answers, own(source.title ?? source.url), 'clamp title'),
      address && html('span', { class: 'clamp small quiet' }, externalLink(source.url, address))),
    Object.entries(counts).map(([name, label]) => namedCell(label, 'number quarter', figure(source[name], hrefs[name]))));
}

export async function sourcesPage(main) {
  const list = paged('/v1/sources', apiQuery({ order }), row, 'Show more');
  const page = await list.load();
  const columns = Object.entries(counts).map(([name, label]) => [label, 'number', name === order && 'descending']);
  main.replaceChildren(
    heading('Sources', 'Which documents are retrieved, and which are used?'),
    filterForm('Search questions, answers and sources', { shownElsewhere: ['order', 'cited'] }),
    stillCounting(page) || '',
    html('section', { class: 'card' },
      html('div', { class: 'row' }, html('h2', {}, count(page.total, 'source')), tabs('Which sources', views, isShown)),
      table([['Source'], ...columns], list.body), page.total === 0 && whyEmpty(), list.more),
    html('div', { class: 'small' }, muted(
      '"Supplied" counts answers, and the rest count citations. ',
      'A source is known by its URL, or else its title.')));
}
