// Frames and signatures for the mock provider, by AWS's own code.
import assert from 'node:assert/strict';
import { Sha256 } from '@aws-crypto/sha256-js';
import { EventStreamCodec } from '@smithy/eventstream-codec';
import { NodeHttpHandler } from '@smithy/node-http-handler';
import { SignatureV4 } from '@smithy/signature-v4';
import { aws } from './harness.js';

// No SDK may look for credentials anywhere else.
process.env.AWS_EC2_METADATA_DISABLED = 'true';

const codec = new EventStreamCodec(bytes => Buffer.from(bytes).toString(), text => Buffer.from(text));
const credentials = { accessKeyId: aws.accessKeyId, secretAccessKey: aws.secretAccessKey };

function frame(headers, payload) {
  const typed = Object.entries({ ...headers, ':content-type': 'application/json' }).map(([name, value]) => [name, { type: 'string', value }]);
  return codec.encode({ headers: Object.fromEntries(typed), body: Buffer.from(JSON.stringify(payload)) });
}

export const event = (type, payload) => frame({ ':message-type': 'event', ':event-type': type }, payload);

export const exception = (type, message) => frame({ ':message-type': 'exception', ':exception-type': type }, { message });

/** A client's settings for a port that speaks HTTP/1.1. */
export const settingsFor = (endpoint, more) =>
  ({ endpoint, region: aws.region, credentials, maxAttempts: 1, requestHandler: new NodeHttpHandler(), ...more });

export async function gather(stream) {
  const events = [];
  for await (const received of stream) {
    events.push(received);
  }

  return events;
}

export async function assertSigned({ method, url, headers, body }) {
  const names = /SignedHeaders=([^,]+)/.exec(headers.authorization)[1].split(';').filter(name => name !== 'x-amz-content-sha256');
  const signingDate = new Date(headers['x-amz-date'].replace(/(....)(..)(..)T(..)(..)/, '$1-$2-$3T$4:$5:'));
  const signer = new SignatureV4({ credentials, region: aws.region, service: 'bedrock', sha256: Sha256 });

  const signed = await signer.sign({ method, path: url, body, headers: Object.fromEntries(names.map(name => [name, headers[name]])) }, { signingDate });

  assert.equal(headers.authorization, signed.headers.authorization);
}
