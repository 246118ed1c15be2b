// The URL is the only place where filters are kept, so every view can be shared and the back button works.

const everywhere = ['q', 'route', 'model', 'hours', 'since', 'until'];
const ofAnswers = ['source', 'problem', 'cited', 'has_sources'];

export const onlyOfCitations = [
  'verdict', 'support', 'role', 'wrong', 'url', 'type', 'source_site', 'exchange_id',
  'answered', 'answer.q', 'answer.problem', 'answer.source',
];

const byPage = {
  '/': ofAnswers,
  '/quality': [...ofAnswers, 'by'],
  '/sources': ['cited', 'order'],
  '/citations': ['source', 'problem', ...onlyOfCitations],
};

export const page = location.pathname.toLowerCase().replace(/(.)\/$/, '$1');

const isShared = name => everywhere.includes(name) || /^label\../.test(name);
const applies = ([name, value]) => value && (isShared(name) || byPage[page]?.includes(name));

export const filters = new URLSearchParams([...new URLSearchParams(location.search)].filter(applies));

// One moment for the whole page, so that a figure and the rows behind it cover the same time.
const hours = Number(filters.get('hours'));
const start = hours > 0 && hours < 1e6 ? new Date(Date.now() - hours * 3600_000) : undefined;
const startOfPeriod = Date.parse(filters.get('since')) > start ? undefined : start?.toISOString();

function changed(query, changes) {
  const result = new URLSearchParams(query);
  for (const [name, value] of Object.entries(changes)) {
    if (value) result.set(name, value);
    else result.delete(name);
  }
  return result;
}

const href = (path, query) => (query.size > 0 ? `${path}?${query}` : path);

/** This page, with some filters changed. An empty value removes one. */
export const hrefWith = changes => href(page, changed(filters, changes));

/** Another page, with the filters that all pages have. */
export const hrefTo = path => href(path, new URLSearchParams([...filters].filter(([name]) => isShared(name))));

/** The filters as the API takes them. */
export const apiQuery = (changes = {}) =>
  changed(filters, { hours: '', ...(startOfPeriod && { since: startOfPeriod }), ...changes });

/** The answers that a figure on this page counts. */
export const answersBehind = changes => href('/', apiQuery({ by: '', order: '', ...changes }));

/** The citations that a figure counts. Here words, problems and sources choose answers; there they choose records. */
export function citationsBehind(changes) {
  const moved = ['q', 'problem', 'source'].flatMap(name => [[name, ''], [`answer.${name}`, filters.get(name)]]);
  const unused = { by: '', order: '', cited: '', has_sources: '' };
  const counted = { role: 'cited', answered: 'true' };
  return href('/citations', apiQuery({ ...unused, ...Object.fromEntries(moved), ...counted, ...changes }));
}

/** Whether anything narrows what the page shows. */
export const isFiltered = [...filters.keys()].some(name => name !== 'by' && name !== 'order');
