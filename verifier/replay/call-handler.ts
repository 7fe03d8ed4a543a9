import { messageOf } from '../../contracts/input-error.js';
import { writeJson, type JsonObject } from '../../contracts/json.js';
import { Fault } from '../fault.js';
import { DEFAULT_TIMEOUT_MS } from '../http/provider-client.js';
import type { StateParams } from '../options.js';
import type { FailureCategory } from '../results.js';

/** Runs the user's code under the time limit of a request. Whatever it throws is a fault of the given category. */
export async function callHandler<T>(
  name: string,
  category: FailureCategory,
  handler: () => T | Promise<T>,
  timeoutMs = DEFAULT_TIMEOUT_MS,
): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<never>((_, reject) => {
    const fault = (): Fault =>
      new Fault(category === 'state' ? 'state' : 'timeout', `${name} did not end within ${timeoutMs} ms.`);
    timer = setTimeout(() => reject(fault()), timeoutMs);
  });
  try {
    return await Promise.race([handler(), deadline]);
  } catch (error) {
    throw error instanceof Fault ? error : new Fault(category, `${name} failed: ${messageOf(error)}`);
  } finally {
    clearTimeout(timer);
  }
}

/** A name from a pact may be `constructor`, which every object inherits. */
export function handlerNamed<T>(handlers: Readonly<Record<string, T>> | undefined, name: string): T | undefined {
  return handlers && Object.hasOwn(handlers, name) ? handlers[name] : undefined;
}

const parseObject: (text: string) => StateParams = JSON.parse;

/** A copy with ordinary numbers, which a handler is free to change. */
export const plainCopy = (object: JsonObject): StateParams => parseObject(writeJson(object));
