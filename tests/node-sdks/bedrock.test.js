import assert from 'node:assert/strict';
import { test } from 'node:test';
import { BedrockAgentRuntimeClient, RetrieveAndGenerateStreamCommand } from '@aws-sdk/client-bedrock-agent-runtime';
import { BedrockRuntimeClient, ConverseCommand, ConverseStreamCommand, InvokeModelWithResponseStreamCommand } from '@aws-sdk/client-bedrock-runtime';
import { addedIn, codePoints, pieces, sources, textIn, url } from './support/answer.js';
import { assertSigned, event, exception, gather, settingsFor } from './support/bedrock.js';
import { inEveryMode, script, startGateway } from './support/harness.js';

const modelId = 'arn:aws:bedrock:us-east-1:1:inference-profile/us.anthropic.test-v1:0';
const question = { modelId, system: [{ text: sources }], messages: [{ role: 'user', content: [{ text: 'Why?' }] }] };

const delta = text => event('contentBlockDelta', { contentBlockIndex: 0, delta: { text }, p: 'abc' });
const converseStream = [
  event('messageStart', { role: 'assistant' }),
  ...pieces.map(delta),
  event('contentBlockStop', { contentBlockIndex: 0 }),
  event('messageStop', { stopReason: 'end_turn' }),
  event('metadata', { usage: { inputTokens: 1, outputTokens: 2, totalTokens: 3 } }),
];

async function converse(settings) {
  const client = new BedrockRuntimeClient(settings);
  try {
    const deltas = (await gather((await client.send(new ConverseStreamCommand(question))).stream)).map(received => received.contentBlockDelta?.delta ?? {});
    return { text: deltas.map(({ text }) => text ?? '').join(''), urls: deltas.flatMap(({ citation }) => citation?.location.web.url ?? []) };
  } finally {
    client.destroy();
  }
}

inEveryMode('ConverseStream, signed', converseStream, async ({ mode, signedURL, calls }) => {
  assert.deepEqual(await converse(settingsFor(signedURL)), { text: textIn[mode], urls: mode === 'annotate' ? [url] : [] });
  assert.equal(calls[0].url, `/model/${encodeURIComponent(modelId)}/converse-stream`);
  await assertSigned(calls[0]);
});

const message = { role: 'assistant', content: [{ text: pieces.join('') }] };

inEveryMode('Converse with an API key, and its next turn', { output: { message }, stopReason: 'end_turn' }, async ({ mode, baseURL, calls, requests }) => {
  const client = new BedrockRuntimeClient(settingsFor(baseURL, { token: { token: 'made-up' }, authSchemePreference: ['httpBearerAuth'] }));

  const { output } = await client.send(new ConverseCommand(question));
  await client.send(new ConverseCommand({ ...question, messages: [...question.messages, output.message, ...question.messages] }));

  assert.equal(output.message.content[0].text, textIn[mode]);
  assert.equal(output.message.content[1]?.citationsContent.citations[0].location.web.url, mode === 'annotate' ? url : undefined);
  assert.deepEqual(requests[1].messages[1].content, [{ text: textIn[mode] }]);
  assert.equal(calls[0].headers.authorization, 'Bearer made-up');
});

const chunk = data => event('chunk', { bytes: Buffer.from(JSON.stringify(data)).toString('base64'), p: 'abc' });
const invokeStream = [
  { type: 'message_start', message: { id: 'msg_1', model: 'test', content: [] } },
  { type: 'content_block_start', index: 0, content_block: { type: 'text', text: '' } },
  ...[...pieces, ' ['].map(text => ({ type: 'content_block_delta', index: 0, delta: { type: 'text_delta', text } })),
  { type: 'content_block_stop', index: 0 },
  { type: 'message_stop' },
].map(chunk);

inEveryMode('InvokeModelWithResponseStream', invokeStream, async ({ mode, signedURL, calls }) => {
  const body = JSON.stringify({ anthropic_version: 'bedrock-2023-05-31', system: sources, messages: [{ role: 'user', content: 'Why?' }] });

  const response = await new BedrockRuntimeClient(settingsFor(signedURL)).send(new InvokeModelWithResponseStreamCommand({ modelId, body }));

  const deltas = (await gather(response.body)).map(received => JSON.parse(Buffer.from(received.chunk.bytes)).delta ?? {});
  assert.equal(deltas.map(({ text }) => text ?? '').join(''), `${textIn[mode]} [`);
  assert.deepEqual(deltas.flatMap(({ citation }) => citation?.url ?? []), mode === 'annotate' ? [url] : []);
  await assertSigned(calls[0]);
});

const page = 'https://example.org/moon';
const length = [...pieces.join('')].length;
const citation = {
  generatedResponsePart: { textResponsePart: { text: 'They fall.', span: { start: length - 10, end: length } } },
  retrievedReferences: [{ content: { text: 'Tides fall.' }, location: { type: 'WEB', webLocation: { url: page } } }],
};

inEveryMode('RetrieveAndGenerateStream', [...pieces.map(text => event('output', { text })), event('citation', { ...citation, citation })], async ({ mode, signedURL, calls }) => {
  const knowledgeBaseConfiguration = { knowledgeBaseId: 'KB', modelArn: modelId, generationConfiguration: { promptTemplate: { textPromptTemplate: sources } } };
  const command = new RetrieveAndGenerateStreamCommand({ input: { text: 'Why?' }, retrieveAndGenerateConfiguration: { type: 'KNOWLEDGE_BASE', knowledgeBaseConfiguration } });

  const events = await gather((await new BedrockAgentRuntimeClient(settingsFor(signedURL)).send(command)).stream);

  const text = events.map(({ output }) => output?.text ?? '').join('');
  const cited = events.flatMap(received => received.citation ?? []).map(({ generatedResponsePart: { textResponsePart: { span } }, retrievedReferences }) =>
    [retrievedReferences[0].location.webLocation.url, codePoints(text, span.start, span.end)]);
  assert.equal(text, textIn[mode] + (mode === 'links' ? `\n\nSources:\n- [[2]](${page})` : ''));
  assert.deepEqual(cited, [[page, 'They fall.'], ...addedIn(mode)]);
  await assertSigned(calls[0]);
});

inEveryMode('an exception in the stream', [delta('So ['), exception('throttlingException', 'Slow down.')], ({ signedURL }) =>
  assert.rejects(converse(settingsFor(signedURL)), { name: 'ThrottlingException', message: 'Slow down.' }));

inEveryMode('a wrong or stale signature', converseStream, async ({ signedURL, calls }) => {
  const isRefusal = words => error => error.name === 'InvalidSignatureException' && error.$metadata.httpStatusCode === 403 && words.test(error.message);

  await assert.rejects(converse(settingsFor(signedURL, { credentials: { accessKeyId: 'AKIDMADEUP', secretAccessKey: 'guess' } })), isRefusal(/does not match/));
  await assert.rejects(converse(settingsFor(signedURL, { systemClockOffset: -600_000 })), isRefusal(/expired/));

  assert.equal(calls.length, 0);
});

test('the client as it comes, which insists on HTTP/2', async () => {
  const gateway = await startGateway({ http2Only: true });
  const { calls } = script(converseStream);
  try {
    assert.equal((await converse(settingsFor(`${gateway.url}/aws-links`, { requestHandler: undefined }))).text, textIn.links);
    await assertSigned(calls[0]);
  } finally {
    await gateway.stop();
  }
});
