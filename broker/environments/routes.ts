import { randomUUID } from 'node:crypto';
import { now } from '../db/clock.js';
import { toJsonText } from '../db/json.js';
import { flag } from '../db/tables.js';
import { link } from '../http/links.js';
import { invalid } from '../http/problem.js';
import { nameIn } from '../http/query.js';
import { hal, jsonRoute, noContent, route, saved, type Call, type Reply, type Route } from '../http/route.js';
import { aName, anObject, anOptionalBoolean, anOptionalText, BodySchema, type Optional } from '../http/schema.js';
import { findEnvironment, listEnvironments, requireEnvironment } from './queries.js';
import { environmentView } from './views.js';

interface Fields {
  name: string;
  displayName?: Optional<string>;
  production?: Optional<boolean>;
  contacts?: Optional<unknown[]>;
}

const fields = new BodySchema<Fields>(
  anObject(
    {
      name: aName,
      displayName: anOptionalText,
      production: anOptionalBoolean,
      contacts: { type: ['array', 'null'], maxItems: 100, items: { type: 'object' } },
    },
    ['name'],
  ),
);

export const environmentRoutes: Route[] = [
  route('GET', '/environments', {
    summary: 'List environments, or find one by `name`',
    async handle({ db, links, query }) {
      const name = nameIn(query, 'name');
      const environments = (await listEnvironments(db)).filter((each) => name === undefined || each.name === name);
      return hal({
        _embedded: { environments: environments.map((each) => environmentView(links, each)) },
        _links: {
          self: link(links.at('/environments')),
          'pb:environments': environments.map((each) => link(links.environment(each.uuid), each.name)),
        },
      });
    },
  }),
  jsonRoute('POST', '/environments', fields, {
    summary: 'Create an environment',
    handle: (call, body) => save(call, randomUUID(), body),
  }),
  route('GET', '/environments/:uuid', {
    summary: 'Read an environment',
    handle: async ({ db, links, param }) =>
      hal(environmentView(links, await requireEnvironment(db, { uuid: param('uuid') }))),
  }),
  jsonRoute('PUT', '/environments/:uuid', fields, {
    summary: 'Replace an environment',
    async handle(call, body) {
      const { uuid } = await requireEnvironment(call.db, { uuid: call.param('uuid') });
      return save(call, uuid, body);
    },
  }),
  route('DELETE', '/environments/:uuid', {
    summary: 'Delete an environment, with its deployments and releases',
    handle: ({ write, param }) =>
      write(async (db) => {
        const { id } = await requireEnvironment(db, { uuid: param('uuid') });
        await db.deleteFrom('environments').where('id', '=', id).execute();
        return noContent;
      }),
  }),
];

function save(
  { write, links }: Call,
  uuid: string,
  { name, displayName, production, contacts }: Fields,
): Promise<Reply> {
  const columns = {
    name,
    display_name: displayName?.length ? displayName : null,
    production: flag(production ?? false),
    contacts: contacts ? toJsonText(contacts) : null,
  };
  return write(async (db) => {
    const namesake = await findEnvironment(db, { name });
    if (namesake !== undefined && namesake.uuid !== uuid)
      throw invalid('name', `"${name}" is already used by an environment`);
    const time = now();
    const environment = await db
      .insertInto('environments')
      .values({ ...columns, uuid, created_at: time })
      .onConflict((conflict) => conflict.column('uuid').doUpdateSet({ ...columns, updated_at: time }))
      .returningAll()
      .executeTakeFirstOrThrow();
    return saved(environmentView(links, environment), environment.created_at === time, links.environment(uuid));
  });
}
