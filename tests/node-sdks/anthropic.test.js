import assert from 'node:assert/strict';
import Anthropic from '@anthropic-ai/sdk';
import { pieces, sources, textIn, url } from './support/answer.js';
import { inEveryMode, named } from './support/harness.js';

const document = { type: 'document', title: 'Moon', citations: { enabled: true }, source: { type: 'text', media_type: 'text/plain', data: 'The moon pulls.' } };
const native = { type: 'char_location', cited_text: 'The moon pulls.', document_index: 0, document_title: 'Moon', start_char_index: 0, end_char_index: 15 };

const block = (index, deltas) => [
  { type: 'content_block_start', index, content_block: { type: 'text', text: '' } },
  ...deltas.map(delta => ({ type: 'content_block_delta', index, delta })),
  { type: 'content_block_stop', index },
];
const say = text => ({ type: 'text_delta', text });

const stream = [
  { type: 'message_start', message: { id: 'msg_1', type: 'message', role: 'assistant', model: 'test', content: [], usage: { input_tokens: 1, output_tokens: 0 } } },
  ...block(0, pieces.map(say)),
  ...block(1, [{ type: 'citations_delta', citation: native }, say(' It is the moon.')]),
  ...block(2, [say('\ue200cite\ue202doc1\ue201')]),
  { type: 'message_delta', delta: { stop_reason: 'end_turn' }, usage: { output_tokens: 1 } },
  { type: 'message_stop' },
].map(named);

const restIn = {
  observe: ' It is the moon.\ue200cite\ue202doc1\ue201',
  strip: ' It is the moon.\u200b',
  links: ` It is the moon.[2][[1]](${url})\n\nSources:\n- [2] Moon`,
  annotate: ' It is the moon.\u200b',
};

inEveryMode('messages.stream', stream, async ({ mode, baseURL, requests }) => {
  const client = new Anthropic({ baseURL, apiKey: 'test', maxRetries: 0 });
  const request = { model: 'test', max_tokens: 100, system: sources, messages: [{ role: 'user', content: [document, { type: 'text', text: 'Why?' }] }] };
  const first = await client.messages.stream(request).finalMessage();

  assert.equal(first.content.map(({ text }) => text).join(''), textIn[mode] + restIn[mode]);
  assert.deepEqual(first.content[1].citations, [native]);
  assert.deepEqual((first.content[0].citations ?? []).map(cited => cited.url ?? cited.source), mode === 'annotate' ? [url] : []);

  const messages = [...request.messages, { role: 'assistant', content: first.content }, { role: 'user', content: 'And?' }];
  await client.messages.stream({ ...request, messages }).finalMessage();

  // Anthropic refuses a blank block, and a citation that it did not make.
  const replayed = requests[1].messages[1].content;
  replayed.forEach(({ text }) => assert.match(text, /\S/));
  assert.deepEqual(replayed.flatMap(({ citations }) => citations ?? []), [native]);
});
