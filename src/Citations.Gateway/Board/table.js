import { html, pathTo } from './dom.js';
import { badge, supportBadge } from './verdicts.js';

export const sourceName = record => record.title ?? record.url ?? record.reference_id ?? record.file_id
  ?? (record.document_index === undefined ? 'Unnamed source' : `Document ${record.document_index}`);

export const when = time => html('time', { datetime: time, title: time }, new Date(time).toLocaleString([], { dateStyle: 'short', timeStyle: 'medium', hourCycle: 'h23' }));

export const row = record => html('tr', { 'data-id': record.id },
  html('td', {}, badge(record), ' ', supportBadge(record)),
  html('td', {}, html('a', { class: 'clamp', href: pathTo('citations', record.id) }, record.claim_text?.trim() || record.cited_text?.trim() || 'No claim')),
  html('td', {}, html('span', { class: 'clamp' }, sourceName(record))),
  html('td', { class: 'optional small muted' }, html('span', { class: 'clamp' }, [record.route, record.model].filter(Boolean).join(' · '))),
  html('td', { class: 'optional small muted' }, when(record.created_at)));

export function table(body) {
  const columns = [['Verdict', 'narrow'], ['Claim', undefined], ['Source', 'medium'], ['Route and model', 'narrow optional'], ['Time', 'narrow optional']];
  return html('table', {}, html('thead', {}, html('tr', {}, columns.map(([name, size]) => html('th', { scope: 'col', class: size }, name)))), body);
}
