import { Agent, request } from 'node:http';
import { text } from 'node:stream/consumers';

export interface Request {
  readonly path: string;
  readonly method?: string;
  readonly body?: unknown;
  readonly accept?: string;
}

const agent = new Agent({ keepAlive: true });

/** Throws unless it succeeds. */
export function send(
  base: string,
  { path, body, method = body ? 'POST' : 'GET', accept = 'application/hal+json' }: Request,
): Promise<string> {
  return new Promise((resolve, reject) => {
    const headers = { accept, 'content-type': 'application/json' };
    request(new URL(path, base), { agent, method, headers }, (response) => {
      const isSuccess = (response.statusCode ?? 500) < 300;
      text(response).then(
        (reply) => (isSuccess ? resolve(reply) : reject(new Error(`${method} ${path}: ${reply}`))),
        reject,
      );
    })
      .on('error', reject)
      .end(body === undefined ? undefined : JSON.stringify(body));
  });
}
