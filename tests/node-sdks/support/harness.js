// A scripted provider and the real gateway in front of it, with two routes for each mode: one that signs for AWS, and one that does not.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { after, test } from 'node:test';
import { fileURLToPath } from 'node:url';

/** Made up, as all keys here are. */
export const aws = { region: 'us-east-1', accessKeyId: 'AKIDMADEUP', secretAccessKey: 'made-up-secret' };

const modes = ['observe', 'strip', 'links', 'annotate'];
const program = fileURLToPath(new URL('../../../src/Citations.Gateway/bin/Debug/net10.0/Citations.Gateway.dll', import.meta.url));

const provider = { answer: null, requests: [], calls: [] };
const server = createServer(async (request, response) => {
  const body = await text(request);
  provider.requests.push(JSON.parse(body));
  provider.calls.push({ method: request.method, url: request.url, headers: request.headers, body });
  const answer = typeof provider.answer === 'function' ? provider.answer(provider.requests.length - 1) : provider.answer;
  if (!Array.isArray(answer)) {
    response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(answer));
    return;
  }

  response.writeHead(200, { 'content-type': typeOf(answer[0]) });
  answer.forEach(event => response.write(event));
  response.end();
});
await once(server.listen(0, '127.0.0.1'), 'listening');

const upstream = `http://127.0.0.1:${server.address().port}`;
const gateway = await startGateway();
after(async () => {
  await gateway.stop();
  server.close();
});

/**
 * Runs a test once for each mode, against a provider that gives the answer: an array of events to stream,
 * an object to send as plain JSON, or a function from the request's index to either.
 */
export function inEveryMode(name, answer, run) {
  for (const mode of modes) {
    test(`${name} in ${mode}`, () => {
      return run({ mode, baseURL: `${gateway.url}/${mode}`, signedURL: `${gateway.url}/aws-${mode}`, adminURL: gateway.adminURL, ...script(answer) });
    });
  }
}

/** Sets the provider's answer, and returns the lists that what it is sent goes into. */
export function script(answer) {
  const lists = { requests: [], calls: [] };
  Object.assign(provider, { answer }, lists);
  return lists;
}

export const named = data => `event: ${data.type}\n${unnamed(data)}`;

export const unnamed = data => `data: ${JSON.stringify(data)}\n\n`;

function typeOf(event) {
  return typeof event !== 'string' ? 'application/vnd.amazon.eventstream' : event.startsWith('{') ? 'application/x-ndjson' : 'text/event-stream';
}

export async function startGateway(settings = {}) {
  const folder = await mkdtemp(join(tmpdir(), 'citations-'));
  const config = join(folder, 'gateway.json');
  await writeFile(config, JSON.stringify({
    listen: 'http://127.0.0.1:0',
    admin: { listen: 'http://127.0.0.1:0' },
    data: join(folder, 'data'),
    routes: Object.fromEntries(modes.flatMap(mode => [
      [mode, { path: `/${mode}`, upstream, mode }],
      [`aws-${mode}`, { path: `/aws-${mode}`, upstream, mode, aws }],
    ])),
    ...settings,
  }));
  const process = spawn('dotnet', [program, 'serve', '--config', config], { stdio: ['ignore', 'ignore', 'pipe'] });
  const stop = async () => {
    process.kill();
    await once(process, 'exit');
    await rm(folder, { recursive: true });
  };
  let url, adminURL;
  for await (const line of createInterface(process.stderr)) {
    url ??= /^Proxy listening on (http:\/\/[\d.:]+)/.exec(line)?.[1];
    adminURL ??= /^Admin listening on (http:\/\/[\d.:]+)/.exec(line)?.[1];
    if (url && adminURL) {
      process.stderr.resume();
      return { stop, url, adminURL };
    }
  }

  throw new Error('The gateway did not start. Run "dotnet build" first.');
}
