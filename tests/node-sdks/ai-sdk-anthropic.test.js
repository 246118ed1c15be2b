import assert from 'node:assert/strict';
import { createAnthropic } from '@ai-sdk/anthropic';
import { generateText, streamText } from 'ai';
import { claim, sources, url } from './support/answer.js';
import { inEveryMode, named } from './support/harness.js';

// Version 3 fails the whole call on a kind of citation that it does not know, so one source here has no URL.
const system = `${sources}\n<BLOCK id="doc2" title="Moon">The moon pulls.</BLOCK>`;
const text = `${claim}\ue200cite\ue202doc1\ue201 They fall.\ue200cite\ue202doc2\ue201`;
const textIn = {
  observe: text,
  strip: `${claim} They fall.`,
  links: `${claim}[[1]](${url}) They fall.[2]\n\nSources:\n- [2] Moon`,
  annotate: `${claim} They fall.`,
};

const usage = { input_tokens: 1, output_tokens: 1 };
const message = { id: 'msg_1', type: 'message', role: 'assistant', model: 'test', usage };
const stream = [
  { type: 'message_start', message: { ...message, content: [] } },
  { type: 'content_block_start', index: 0, content_block: { type: 'text', text: '' } },
  { type: 'content_block_delta', index: 0, delta: { type: 'text_delta', text } },
  { type: 'content_block_stop', index: 0 },
  { type: 'message_delta', delta: { stop_reason: 'end_turn' }, usage },
  { type: 'message_stop' },
].map(named);

const reads = call => async ({ mode, baseURL }) => {
  const model = createAnthropic({ baseURL: `${baseURL}/v1`, apiKey: 'test' })('test');
  const errors = [];
  const result = await call({ model, system, prompt: 'Why?', maxOutputTokens: 100, maxRetries: 0, onError: ({ error }) => errors.push(error) });

  assert.equal(await result.text, textIn[mode]);
  assert.deepEqual((await result.sources).map(source => source.url), mode === 'annotate' ? [url, 'urn:citation:doc2'] : []);
  assert.deepEqual(errors, []);
};

inEveryMode('streamText', stream, reads(streamText));
inEveryMode('generateText', { ...message, content: [{ type: 'text', text }], stop_reason: 'end_turn' }, reads(generateText));
