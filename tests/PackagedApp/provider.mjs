// A provider on a free loopback port that answers everything with one cited stream. It prints its URL.
import http from 'node:http';

const chunk = (content, finish) => `data: ${JSON.stringify({ id: 'c', object: 'chat.completion.chunk', model: 'm', choices: [{ index: 0, delta: { content }, finish_reason: finish }] })}\n\n`;
const server = http.createServer((request, response) => request.resume().on('end', () => response
  .writeHead(200, { 'content-type': 'text/event-stream' })
  .end(`${chunk('Tea is hot.\ue200ci', null)}${chunk('te\ue202block1\ue201', 'stop')}data: [DONE]\n\n`)));
server.listen(0, '127.0.0.1', () => console.log(`Provider listening on http://127.0.0.1:${server.address().port}`));
