import { demandRole } from '../access/actor.js';
import { now } from '../db/clock.js';
import type { Policy } from '../db/tables.js';
import { listDeployments } from '../environments/deployments.js';
import { link, template } from '../http/links.js';
import { pageIn, pagingOf } from '../http/paging.js';
import { invalid, notFound } from '../http/problem.js';
import { nameIn } from '../http/query.js';
import { hal, jsonRoute, noContent, route, saved, type Call, type Reply, type Route } from '../http/route.js';
import { aName, anObject, anOptionalName, anOptionalText, BodySchema, type Optional } from '../http/schema.js';
import { listPacticipants } from './listing.js';
import { ensurePacticipant, findPacticipant, requirePacticipant } from './queries.js';
import { pacticipantView } from './views.js';

interface Fields {
  name?: Optional<string>;
  displayName?: Optional<string>;
  repositoryUrl?: Optional<string>;
  repositoryName?: Optional<string>;
  repositoryNamespace?: Optional<string>;
  mainBranch?: Optional<string>;
  breakingChangePolicy?: Policy;
}

const properties = {
  name: anOptionalName,
  displayName: anOptionalText,
  repositoryUrl: anOptionalText,
  repositoryName: anOptionalText,
  repositoryNamespace: anOptionalText,
  mainBranch: anOptionalName,
  breakingChangePolicy: { enum: ['used', 'all', 'report'] },
};
const fields = new BodySchema<Fields>(anObject(properties));
const namedFields = new BodySchema<Fields & { name: string }>(anObject({ ...properties, name: aName }, ['name']));

export const pacticipantRoutes: Route[] = [
  route('GET', '/pacticipants', { summary: 'List pacticipants', handle: list }),
  route('GET', '/pacticipants/label/:label', { summary: 'List the pacticipants that have a label', handle: list }),
  jsonRoute('POST', '/pacticipants', namedFields, {
    summary: 'Create a pacticipant',
    owner: (_, { name }) => name,
    handle: (call, body) => save(call, body.name, body),
  }),
  route('GET', '/pacticipants/:pacticipant', {
    summary: 'Read a pacticipant',
    handle: async (call) => hal(await view(call, (await requirePacticipant(call.db, call.param('pacticipant'))).id)),
  }),
  jsonRoute('PATCH', '/pacticipants/:pacticipant', fields, {
    summary: 'Change some fields of a pacticipant, creating it if need be',
    owner: ({ param }) => param('pacticipant'),
    handle: (call, body) => save(call, call.param('pacticipant'), body),
  }),
  jsonRoute('PUT', '/pacticipants/:pacticipant', fields, {
    summary: 'Create or replace a pacticipant. Its policy changes only when one is given',
    owner: ({ param }) => param('pacticipant'),
    handle: (call, body) => save(call, call.param('pacticipant'), { ...cleared, ...body }),
  }),
  route('DELETE', '/pacticipants/:pacticipant', {
    summary: 'Delete a pacticipant, with its versions, contracts and results',
    async handle({ write, param }) {
      await write(async (db) => {
        const { id } = await requirePacticipant(db, param('pacticipant'));
        await db.deleteFrom('pacticipants').where('id', '=', id).execute();
      });
      return noContent;
    },
  }),
];

const cleared: Fields = {
  displayName: null,
  repositoryUrl: null,
  repositoryName: null,
  repositoryNamespace: null,
  mainBranch: null,
};

async function list({ db, links, query, optionalParam }: Call): Promise<Reply> {
  const label = optionalParam('label');
  const asked = pageIn(query, 'largest');
  const { pacticipants, total } = await listPacticipants(db, { label, search: nameIn(query, 'q') }, asked);
  const url = links.at(label === undefined ? '/pacticipants' : `/pacticipants/label/${encodeURIComponent(label)}`);
  const paging = pagingOf(asked, total, url, query);
  const views = pacticipants.map((pacticipant) => pacticipantView(links, pacticipant));
  const each = pacticipants.map(({ name }) => link(links.pacticipant(name), name));
  return hal({
    page: paging.page,
    _embedded: { pacticipants: views },
    _links: {
      ...paging.links,
      'pb:pacticipants-with-label': template(links.at('/pacticipants/label/{label}')),
      'pb:pacticipants': each,
      pacticipants: each,
    },
    pacticipants: views,
  });
}

async function view({ db, links }: Call, id: number): Promise<object> {
  const [pacticipant] = (await listPacticipants(db, { id })).pacticipants;
  if (pacticipant === undefined) throw notFound('The pacticipant has just been deleted.');
  const deployments = await listDeployments(db, { pacticipantId: id, kind: 'deployment', live: true });
  const environments = new Map(deployments.map(({ environment }) => [environment.uuid, environment.name]));
  return pacticipantView(links, pacticipant, {
    'pb:deployed-environments': [...environments].map(([uuid, name]) => link(links.environment(uuid), name)),
  });
}

async function save(call: Call, name: string, body: Fields): Promise<Reply> {
  const newName = body.name?.length ? body.name : name;
  const stored = (value: Optional<string>): Optional<string> => (value === '' ? null : value);
  const { id, isNew } = await call.write(async (db) => {
    const before = await findPacticipant(db, name);
    const pacticipant = before ?? (await ensurePacticipant(db, name));
    if ((body.breakingChangePolicy ?? pacticipant.breaking_change_policy) !== pacticipant.breaking_change_policy) {
      demandRole(call.actor, 'admin', 'Changing a policy');
    }
    if (newName !== name) {
      demandRole(call.actor, 'admin', 'Renaming a pacticipant');
      if (await findPacticipant(db, newName)) throw invalid('name', `"${newName}" belongs to another pacticipant`);
    }
    await db
      .updateTable('pacticipants')
      .set({
        name: newName,
        display_name: stored(body.displayName),
        repository_url: stored(body.repositoryUrl),
        repository_name: stored(body.repositoryName),
        repository_namespace: stored(body.repositoryNamespace),
        main_branch: stored(body.mainBranch),
        breaking_change_policy: body.breakingChangePolicy,
        updated_at: now(),
      })
      .where('id', '=', pacticipant.id)
      .execute();
    return { id: pacticipant.id, isNew: before === undefined };
  });
  return saved(await view(call, id), isNew, call.links.pacticipant(newName));
}
