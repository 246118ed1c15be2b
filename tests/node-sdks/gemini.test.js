import assert from 'node:assert/strict';
import { GoogleGenAI } from '@google/genai';
import { addedIn, pieces, sources, textIn } from './support/answer.js';
import { inEveryMode } from './support/harness.js';

const page = 'https://example.org/moon';
const length = Buffer.byteLength(pieces.join(''));
const groundingMetadata = {
  groundingChunks: [{ web: { uri: page, title: 'Moon' } }],
  groundingSupports: [{ segment: { startIndex: length - 10, endIndex: length, text: 'They fall.' }, groundingChunkIndices: [0] }],
};

const chunk = (text, more) => `data: ${JSON.stringify({ candidates: [{ content: { role: 'model', parts: [{ text }] }, index: 0, ...more }], modelVersion: 'test' })}\r\n\r\n`;

const stream = [...pieces.map(text => chunk(text)), chunk('', { finishReason: 'STOP', groundingMetadata })];

async function ask(chat, message) {
  const chunks = [];
  for await (const received of await chat.sendMessageStream({ message })) {
    chunks.push(received);
  }

  return { text: chunks.map(received => received.text ?? '').join(''), grounding: chunks.at(-1).candidates[0].groundingMetadata };
}

inEveryMode('chat.sendMessageStream', stream, async ({ mode, baseURL, requests }) => {
  const chat = new GoogleGenAI({ apiKey: 'test', httpOptions: { baseUrl: baseURL } }).chats.create({ model: 'test', config: { systemInstruction: sources } });
  const { text, grounding } = await ask(chat, 'Why?');

  assert.equal(text, textIn[mode] + (mode === 'links' ? `\n\nSources:\n- [[2]](${page}) Moon` : ''));
  const cited = grounding.groundingSupports.map(({ segment, groundingChunkIndices }) =>
    [grounding.groundingChunks[groundingChunkIndices[0]].web.uri, Buffer.from(text).subarray(segment.startIndex, segment.endIndex).toString()]);
  assert.deepEqual(cited, [[page, 'They fall.'], ...addedIn(mode)]);

  // The SDK leaves a turn out of its history if it finds any chunk invalid.
  await ask(chat, 'And?');
  const turns = requests[1].contents;
  assert.equal(turns.filter(({ role }) => role === 'model').flatMap(({ parts }) => parts).map(part => part.text).join(''), text);
  turns.forEach(({ parts }) => assert.notEqual(parts.length, 0));
});
