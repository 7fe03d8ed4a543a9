import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

/** Listens on loopback until the test ends, and gives the port. */
export async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return server.address().port;
}

/**
 * Gives these replies in turn, and the last one from then on. A reply is `{status, headers, json}` or `{text}`, or
 * `'drop'` to close the connection, or `'hang'`.
 */
export async function scriptedServer(...replies) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    requests.push({ method, url, headers, body: await text(request) });
    const reply = replies[Math.min(requests.length, replies.length) - 1];
    if (reply === 'drop') response.destroy();
    else if (reply !== 'hang') {
      response.writeHead(reply.status ?? 200, { 'content-type': 'application/hal+json', ...reply.headers });
      response.end(reply.text ?? JSON.stringify(reply.json));
    }
  });
  return { server, requests, url: `http://127.0.0.1:${await listening(server)}` };
}
