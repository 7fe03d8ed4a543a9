import type { IncomingMessage } from 'node:http';
import { Problem } from './problem.js';

/** Stops waiting for `work`, which itself goes on. */
export function withinSeconds<Result>(seconds: number, work: Promise<Result>, late: () => Error): Promise<Result> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(late()), seconds * 1000);
    work.finally(() => clearTimeout(timer)).then(resolve, reject);
  });
}

export function tooSlow(request: IncomingMessage, seconds: number): Problem {
  const limit = `the limit of ${seconds} seconds (TROTH_REQUEST_SECONDS)`;
  if (!request.complete)
    return new Problem(408, `The request body did not arrive within ${limit}.`, {}, { connection: 'close' });
  const outcome = request.method === 'GET' ? '' : ' It may still take effect, and if so in full.';
  return new Problem(503, `The request took longer than ${limit}.${outcome}`);
}
