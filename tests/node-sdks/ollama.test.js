import assert from 'node:assert/strict';
import { Ollama } from 'ollama';
import { pieces, sources, textIn } from './support/answer.js';
import { inEveryMode } from './support/harness.js';

const line = fields => `${JSON.stringify({ model: 'test', created_at: '2026-01-01T00:00:00Z', done: false, ...fields })}\n`;
const message = content => ({ message: { role: 'assistant', content } });

// The last piece could start a marker, so a rewriting route sends it in a line of its own.
const all = [...pieces, ' ['];
const expectedIn = mode => `${textIn[mode === 'annotate' ? 'links' : mode]} [`;

async function gather(stream, textOf) {
  let text = '';
  for await (const part of await stream) {
    text += textOf(part);
  }

  return text;
}

inEveryMode('chat', [...all.map(text => line(message(text))), line({ ...message(''), done: true })], async ({ mode, baseURL }) => {
  const stream = new Ollama({ host: baseURL }).chat({ model: 'test', stream: true, messages: [{ role: 'system', content: sources }] });

  assert.equal(await gather(stream, part => part.message.content), expectedIn(mode));
});

inEveryMode('generate', [...all.map(response => line({ response })), line({ response: '', done: true })], async ({ mode, baseURL }) => {
  const stream = new Ollama({ host: baseURL }).generate({ model: 'test', stream: true, system: sources, prompt: 'Why?' });

  assert.equal(await gather(stream, part => part.response), expectedIn(mode));
});

inEveryMode('plain chat', { model: 'test', ...message(all.join('')), done: true }, async ({ mode, baseURL }) => {
  const answer = await new Ollama({ host: baseURL }).chat({ model: 'test', messages: [{ role: 'system', content: sources }] });

  assert.equal(answer.message.content, expectedIn(mode));
});
