import assert from 'node:assert/strict';
import { GoogleGenAI } from '@google/genai';
import { addedIn, pieces, sources, textIn } from './support/answer.js';
import { inEveryMode } from './support/harness.js';

const page = 'https://example.org/moon';
const length = Buffer.byteLength(pieces.join(''));
const annotations = [{ type: 'url_citation', url: page, title: 'Moon', start_index: length - 10, end_index: length }];
const interaction = { id: 'v1_one', object: 'interaction', model: 'test', status: 'completed' };

const event = (type, fields) => `event: ${type}\ndata: ${JSON.stringify({ ...fields, event_type: type })}\n\n`;
const stream = [
  event('interaction.created', { interaction: { ...interaction, status: 'in_progress' } }),
  event('step.start', { index: 0, step: { type: 'model_output' } }),
  ...pieces.map(text => event('step.delta', { index: 0, delta: { type: 'text', text } })),
  event('step.delta', { index: 0, delta: { type: 'text_annotation_delta', annotations } }),
  event('step.stop', { index: 0 }),
  event('interaction.completed', { interaction }),
  'event: done\ndata: [DONE]\n\n',
];

const clientAt = baseUrl => new GoogleGenAI({ apiKey: 'test', httpOptions: { baseUrl } }).interactions;
const wordsOf = (text, cited) => cited.map(({ url, start_index, end_index }) => [url, Buffer.from(text).subarray(start_index, end_index).toString()]);

inEveryMode('interactions.create, streamed', stream, async ({ mode, baseURL }) => {
  const deltas = [];
  for await (const received of await clientAt(baseURL).create({ model: 'test', system_instruction: sources, input: 'Why?', stream: true })) {
    deltas.push(received.delta ?? {});
  }

  const text = deltas.map(delta => delta.text ?? '').join('');
  assert.equal(text, textIn[mode] + (mode === 'links' ? `\n\nSources:\n- [[2]](${page}) Moon` : ''));
  assert.deepEqual(wordsOf(text, deltas.flatMap(delta => delta.annotations ?? [])), [[page, 'They fall.'], ...addedIn(mode)]);
});

const answering = (id, text) => ({ ...interaction, id, steps: [{ type: 'model_output', content: [{ type: 'text', text }] }] });

inEveryMode('a turn that cites the one before', turn => answering(`v1_${turn}`, turn === 0 ? 'Noted.' : pieces.join('')), async ({ mode, baseURL }) => {
  const first = await clientAt(baseURL).create({ model: 'test', input: sources });

  const second = await clientAt(baseURL).create({ model: 'test', input: 'Why?', previous_interaction_id: first.id });

  assert.equal(second.output_text, textIn[mode]);
  assert.deepEqual(wordsOf(second.output_text, second.steps.at(-1).content[0].annotations ?? []), addedIn(mode));
});
