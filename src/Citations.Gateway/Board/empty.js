// A board with nothing to show says what the gateway has seen, and what to do next.
import { card, code, count, html, link, noRows, paragraph, stack } from './dom.js';
import { page } from './filters.js';

const saysUnread = /not read|unread|not seen|does not (read|know)/;
const explain = html('pre', {}, 'citations-gateway extract response.txt --request request.json --explain');
const notice = (title, ...children) => Object.assign(card(title, stack(...children)), { className: 'card notice' });

export const nothingMatches = noun => noRows(`No ${noun} matches. `, link(page, 'Clear the filters'));

export const noRequests = () => notice('No requests yet',
  paragraph('Point a client at the proxy, on port 8080 unless you changed it. With the built-in routes:'),
  html('pre', {}, 'client = OpenAI(base_url="http://127.0.0.1:8080/openai/v1")'),
  paragraph(
    'Its answers will appear here as they end. ',
    'For a tour without a key, run ', code('citations-gateway demo'), '.'));

/** For requests that have left no citation. `answers` are the newest of them. */
export function noCitations(totals, answers) {
  const seen = `The gateway has seen ${count(totals.answers, 'request')}`;
  const unread = answers.flatMap(answer => answer.notes ?? []).find(note => saysUnread.test(note));
  if (unread) {
    return notice('Citations that could not be read',
      paragraph(`${seen}, and read no citation. The newest note says: `, html('q', {}, unread)),
      paragraph(
        'Save a request and its response to see why. ',
        code('sources.forms'), ' and ', code('markers.forms'), ' teach it a form of your own.'),
      explain);
  }
  if (answers.every(answer => answer.outcome !== 'completed')) {
    return notice('No request has been answered', paragraph(
      `${seen}, and none of the newest ended well. `,
      "Open one for its status, and check the key and the route's upstream."));
  }
  if (totals.answers_with_sources > 0) {
    return notice('Answers that cite nothing', paragraph(
      `${seen}, ${totals.answers_with_sources.toLocaleString()} with sources. `,
      'Ask the model to cite them, as in "Cite the sources like this: [1]."'));
  }
  return notice('Requests with no sources',
    paragraph(`${seen}, and found no source in any. Send it the requests that have your retrieved passages in them.`),
    paragraph(
      'If these have some, save one and its response to see why they were missed. ',
      code('sources.forms'), ' teaches it a layout of your own.'),
    explain);
}
