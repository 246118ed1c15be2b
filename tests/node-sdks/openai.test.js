import assert from 'node:assert/strict';
import OpenAI from 'openai';
import { addedIn, codePoints, pieces, sources, textIn } from './support/answer.js';
import { chatStream } from './support/chat.js';
import { inEveryMode } from './support/harness.js';
import { responsesStream } from './support/responses.js';

const clientAt = baseURL => new OpenAI({ baseURL: `${baseURL}/v1`, apiKey: 'test', maxRetries: 0 });

inEveryMode('responses.stream', responsesStream(pieces), async ({ mode, baseURL, requests }) => {
  const client = clientAt(baseURL);
  let streamed = '';
  const first = await client.responses.stream({ model: 'test', instructions: sources, input: 'Why?' })
    .on('response.output_text.delta', event => { streamed += event.delta; })
    .finalResponse();

  const { text, annotations } = first.output[0].content[0];
  assert.deepEqual([streamed, text], [textIn[mode], textIn[mode]]);
  assert.deepEqual(annotations.map(cited => [cited.url, codePoints(text, cited.start_index, cited.end_index)]), addedIn(mode));

  await client.responses.stream({ model: 'test', input: [...first.output, { role: 'user', content: 'And?' }] }).finalResponse();
  const replayed = requests[1].input[0].content[0];
  assert.deepEqual([replayed.type, replayed.text], ['output_text', text]);
  assert.deepEqual(replayed.annotations, []);
});

inEveryMode('chat.completions.stream', chatStream(pieces), async ({ mode, baseURL, requests }) => {
  const client = clientAt(baseURL);
  const messages = [{ role: 'system', content: sources }, { role: 'user', content: 'Why?' }];
  const first = await client.chat.completions.stream({ model: 'test', messages }).finalMessage();

  assert.equal(first.content, textIn[mode]);
  const cited = (first.annotations ?? []).map(annotation => annotation.url_citation);
  assert.deepEqual(cited.map(({ url, start_index, end_index }) => [url, codePoints(first.content, start_index, end_index)]), addedIn(mode));

  await client.chat.completions.stream({ model: 'test', messages: [...messages, first, { role: 'user', content: 'And?' }] }).finalMessage();
  assert.deepEqual([requests[1].messages[2].role, requests[1].messages[2].content], ['assistant', textIn[mode]]);
});
