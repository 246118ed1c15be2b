import { get } from './api.js';
import { html, problem } from './dom.js';

const pageSize = 50;

/** Rows from one of the API's lists, and a button for more. `load` starts again from the top. */
export function paged(path, query, row, moreText) {
  const body = html('tbody');
  const showMore = () => fetchPage(cursor).then(add, error => more.before(problem(error)));
  const more = html('button', { type: 'button', class: 'more', hidden: true, click: showMore }, moreText);
  let cursor;

  function fetchPage(after) {
    const parameters = new URLSearchParams([...query, ['limit', pageSize]]);
    if (after) parameters.set('cursor', after);
    return get(`${path}?${parameters}`);
  }
  function add(page) {
    const rows = page.data.map(row);
    body.append(...rows);
    cursor = page.next_cursor;
    if (document.activeElement === more) rows[0]?.querySelector('a')?.focus();
    more.hidden = !cursor;
    return page;
  }
  const replace = page => (body.replaceChildren(), add(page));
  return { body, more, fetchFirst: () => fetchPage(), replace, load: () => fetchPage().then(replace) };
}
