// One record's permanent page.
import { get } from './api.js';
import { card, html, link, muted, own, pathTo, stack } from './dom.js';
import { fields } from './fields.js';
import { passageOf } from './passage.js';
import { sourceName } from './results.js';

const hrefInAnswer = record => `${pathTo('exchanges', record.exchange_id)}?claim=${encodeURIComponent(record.id)}`;

export async function citationPage(main, id) {
  const record = await get(`/v1${pathTo('citations', id)}`);
  const { claim_text: claim, cited_text: _, verdict_detail: __, native, ...rest } = record;
  const namesAnother = record.better_reference_id !== undefined;
  const { sources } = namesAnother ? await get(`/v1${pathTo('exchanges', record.exchange_id)}`) : {};
  document.title = `${sourceName(record)} · Citations`;
  main.replaceChildren(
    html('header', { class: 'stack tight' },
      link('/citations', '← All citations', 'small'),
      html('h1', { class: 'clamp' }, own(sourceName(record)))),
    html('div', { class: 'halves' },
      card('The claim', stack(
        claim ? html('blockquote', { tabindex: 0 }, claim) : muted('This record has no claim.'),
        record.exchange_id && link(hrefInAnswer(record), 'See it in its answer'))),
      card('Its source', passageOf(record, sources, { isOwnPage: true }))),
    card('The record', fields(rest)),
    html('details', { class: 'card', hidden: !native },
      html('summary', {}, "The provider's citation"),
      html('pre', {}, JSON.stringify(native, null, 2))));
}
