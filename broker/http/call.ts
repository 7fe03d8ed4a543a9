import type { Actor } from '../access/actor.js';
import { now } from '../db/clock.js';
import { transact } from '../db/transact.js';
import type { Parts } from '../parts.js';
import type { Exchange } from './exchange.js';
import type { Links } from './links.js';
import { faultOfName } from './names.js';
import { invalid } from './problem.js';
import type { Call } from './route.js';

export function callOf(
  parts: Parts,
  exchange: Exchange,
  parameters: Readonly<Record<string, string>>,
  links: Links,
  actor: Actor,
): Call<string> {
  const { db } = parts.database;
  const { request, ids, method, path, search } = exchange;
  const optionalParam = (name: string): string | undefined => parameters[name];
  for (const [name, value] of Object.entries(parameters)) {
    const fault = name === 'metadata' ? undefined : faultOfName(value);
    if (fault !== undefined) throw invalid(name, fault);
  }
  return {
    db,
    request,
    ids,
    actor,
    links,
    query: new URLSearchParams(search),
    optionalParam,
    param(name) {
      const value = optionalParam(name);
      if (value === undefined) throw new Error(`The route has no parameter "${name}".`);
      return value;
    },
    write: (work) =>
      transact(db, async (transaction) => {
        const result = await work(transaction);
        if (method === 'DELETE') {
          await transaction
            .insertInto('deletions')
            .values({ path: path + search, deleted_by: actor.name, created_at: now() })
            .execute();
        }
        return result;
      }),
    // Last, since V8 takes many times as long to add fields to an object that starts as a copy.
    ...parts,
  };
}
