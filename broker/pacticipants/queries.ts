import type { Selectable } from 'kysely';
import { now } from '../db/clock.js';
import { listed, textIn } from '../db/json.js';
import { statement, type Arguments } from '../db/statement.js';
import type { Db, Tables } from '../db/tables.js';
import { hintFor } from '../http/nearest.js';
import { notFound } from '../http/problem.js';

export type Pacticipant = Selectable<Tables['pacticipants']>;

const named = statement((db, argument: Arguments<{ name: string }>) =>
  db.selectFrom('pacticipants').selectAll().where('name', '=', argument('name')),
);

const allNamed = statement((db, argument: Arguments<{ names: { name: string }[] }>) =>
  db
    .selectFrom(listed(argument('names'), 'asked'))
    .innerJoin('pacticipants', (join) => join.on('pacticipants.name', '=', textIn('asked', 'name')))
    .selectAll('pacticipants'),
);

export async function findPacticipant(db: Db, name: string): Promise<Pacticipant | undefined> {
  return (await named(db, { name }))[0];
}

export async function findPacticipants(db: Db, names: readonly string[]): Promise<Map<string, Pacticipant>> {
  const found = await allNamed(db, { names: [...new Set(names)].map((name) => ({ name })) });
  return new Map(found.map((pacticipant) => [pacticipant.name, pacticipant]));
}

/** Throws a 404 with the nearest name. */
export async function requirePacticipant(db: Db, name: string): Promise<Pacticipant> {
  const pacticipant = await findPacticipant(db, name);
  if (pacticipant === undefined) throw notFound(await noSuchPacticipant(db, name));
  return pacticipant;
}

export async function noSuchPacticipant(db: Db, name: string): Promise<string> {
  const all = await db.selectFrom('pacticipants').select('name').execute();
  return `There is no pacticipant named "${name}".${hintFor(
    name,
    all.map((each) => each.name),
  )}`;
}

/** Creates those that are new, in the order of their names, so that parallel publishes cannot wait for each other. */
export async function ensurePacticipants(db: Db, names: readonly string[]): Promise<(name: string) => Pacticipant> {
  let found = await findPacticipants(db, names);
  const missing = [...new Set(names)].filter((name) => !found.has(name)).sort();
  if (missing.length > 0) {
    const time = now();
    await db
      .insertInto('pacticipants')
      .values(missing.map((name) => ({ name, created_at: time, updated_at: time })))
      .onConflict((conflict) => conflict.doNothing())
      .execute();
    found = await findPacticipants(db, names);
  }
  return (name) => {
    const pacticipant = found.get(name);
    if (pacticipant === undefined) throw notFound(`The pacticipant "${name}" has just been deleted.`);
    return pacticipant;
  };
}

export async function ensurePacticipant(db: Db, name: string): Promise<Pacticipant> {
  return (await ensurePacticipants(db, [name]))(name);
}
