import assert from 'node:assert/strict';
import { CohereClientV2 } from 'cohere-ai';
import { addedIn, codePoints, pieces, sources, textIn } from './support/answer.js';
import { inEveryMode, named } from './support/harness.js';

const page = 'https://example.org/moon';
const length = [...pieces.join('')].length;
const citation = { start: length - 5, end: length, text: 'fall.', type: 'TEXT_CONTENT', sources: [{ type: 'document', id: 'moon', document: { id: 'moon', url: page } }] };

const stream = [
  { type: 'message-start', id: 'c1', delta: { message: { role: 'assistant' } } },
  { type: 'content-start', index: 0, delta: { message: { content: { type: 'text', text: '' } } } },
  ...pieces.map(text => ({ type: 'content-delta', index: 0, delta: { message: { content: { text } } } })),
  { type: 'citation-start', index: 0, delta: { message: { citations: citation } } },
  { type: 'citation-end', index: 0 },
  { type: 'content-end', index: 0 },
  { type: 'message-end', delta: { finish_reason: 'COMPLETE' } },
].map(named).concat('data: [DONE]\n\n');

inEveryMode('chatStream', stream, async ({ mode, baseURL }) => {
  const client = new CohereClientV2({ token: 'test', environment: baseURL, baseUrl: baseURL });
  const messages = [{ role: 'system', content: sources }, { role: 'user', content: 'Why?' }];
  const deltas = [];
  for await (const event of await client.chatStream({ model: 'test', messages, documents: [{ id: 'moon', data: { url: page } }] }, { maxRetries: 0 })) {
    deltas.push(event.delta?.message ?? {});
  }

  const text = deltas.map(delta => delta.content?.text ?? '').join('');
  assert.equal(text, textIn[mode] + (mode === 'links' ? `\n\nSources:\n- [[2]](${page})` : ''));
  const cited = deltas.flatMap(delta => delta.citations ?? []).map(({ sources: [source], start, end }) => [source.document.url, codePoints(text, start, end)]);
  assert.deepEqual(cited, [[page, 'fall.'], ...addedIn(mode)]);
});
