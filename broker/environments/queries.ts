import type { Selectable } from 'kysely';
import { shellWord } from '../../contracts/text.js';
import { statement, type Arguments } from '../db/statement.js';
import type { Db, Tables } from '../db/tables.js';
import { hintFor } from '../http/nearest.js';
import { notFound } from '../http/problem.js';

export type Environment = Selectable<Tables['environments']>;

const finderBy = (column: 'name' | 'uuid') =>
  statement((db, argument: Arguments<{ value: string }>) =>
    db.selectFrom('environments').selectAll().where(column, '=', argument('value')),
  );
const [byName, byUuid] = [finderBy('name'), finderBy('uuid')];

type Key = { readonly name: string } | { readonly uuid: string };

export async function findEnvironment(db: Db, key: Key): Promise<Environment | undefined> {
  return ('name' in key ? await byName(db, { value: key.name }) : await byUuid(db, { value: key.uuid }))[0];
}

export async function requireEnvironment(db: Db, key: Key): Promise<Environment> {
  const environment = await findEnvironment(db, key);
  if (environment !== undefined) return environment;
  throw notFound(
    'name' in key ? await noSuchEnvironment(db, key.name) : `There is no environment with the uuid ${key.uuid}.`,
  );
}

export function listEnvironments(db: Db): Promise<Environment[]> {
  return db.selectFrom('environments').selectAll().orderBy('name').execute();
}

export async function noSuchEnvironment(db: Db, name: string): Promise<string> {
  const names = (await listEnvironments(db)).map((environment) => environment.name);
  const next = hintFor(name, names) || ` Create it with: troth create-environment --name ${shellWord(name)}`;
  return `There is no environment named "${name}".${next}`;
}
