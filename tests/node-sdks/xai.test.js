import assert from 'node:assert/strict';
import { createXai } from '@ai-sdk/xai';
import { streamText } from 'ai';
import { claim, textIn, url } from './support/answer.js';
import { inEveryMode } from './support/harness.js';
import { responsesStream } from './support/responses.js';

const pieces = [`${claim}[[`, '1]](https://exam', 'ple.org/tides) They', ' fall.'];
const start = [...claim].length;
const annotation = { type: 'url_citation', url, title: '1', start_index: start, end_index: start + `[[1]](${url})`.length };

inEveryMode('streamText', responsesStream(pieces, [annotation]), async ({ mode, baseURL, requests }) => {
  const model = createXai({ baseURL: `${baseURL}/v1`, apiKey: 'test' }).responses('test');
  const errors = [];
  const ask = messages => streamText({ model, messages, maxRetries: 0, onError: ({ error }) => errors.push(error) });
  const question = { role: 'user', content: 'Why?' };
  const first = ask([question]);

  const expected = mode === 'observe' ? pieces.join('') : textIn[mode];
  assert.equal(await first.text, expected);
  assert.deepEqual([...new Set((await first.sources).map(source => source.url))], [url]);

  await ask([question, ...(await first.response).messages, { role: 'user', content: 'And?' }]).text;
  assert.equal(requests[1].input.find(({ role }) => role === 'assistant').content, expected);
  assert.deepEqual(errors, []);
});
