import { Readable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { hal, type Call, type Reply } from '../http/route.js';
import { problemOf } from '../http/send.js';

const PATIENCE_MS = 10_000;

/**
 * The result of work that may outlast what clients and proxies wait for. If it takes long, the reply starts as a 200
 * and gets a space now and then, and a failure is told by its `error` field alone.
 */
export async function slowReply(
  { log, ids }: Pick<Call, 'log' | 'ids'>,
  work: Promise<object>,
  patience = PATIENCE_MS,
): Promise<Reply> {
  const orNothing = (pending: Promise<object>): Promise<object | undefined> =>
    Promise.race([pending, setTimeout(patience, undefined, { ref: false })]);
  const quick = await orNothing(work);
  if (quick !== undefined) return hal(quick);

  const outcome = work.catch((error: unknown) => {
    const problem = problemOf(error);
    if (problem.status >= 500) log.error({ ...ids, err: error }, 'request failed');
    return { error: problem.message };
  });
  async function* body(): AsyncGenerator<string> {
    let result: object | undefined;
    for (; result === undefined; result = await orNothing(outcome)) yield ' ';
    yield JSON.stringify(result);
  }
  return { status: 200, headers: { 'x-accel-buffering': 'no' }, body: Readable.from(body()) };
}
