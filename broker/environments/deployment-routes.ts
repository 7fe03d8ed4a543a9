import { now } from '../db/clock.js';
import type { Db, DeploymentKind } from '../db/tables.js';
import { selfOnly } from '../http/links.js';
import { notFound, Problem } from '../http/problem.js';
import { nameIn } from '../http/query.js';
import { hal, jsonRoute, route, saved, type Call, type Reply, type Route } from '../http/route.js';
import { anObject, anOptionalName, BodySchema, type Optional } from '../http/schema.js';
import { requireVersion } from '../versions/queries.js';
import {
  listDeployments,
  recordDeployment,
  recordRelease,
  type Deployment,
  type DeploymentFilter,
} from './deployments.js';
import { requireEnvironment } from './queries.js';
import { deploymentView } from './views.js';

/** `target` is the older name of `applicationInstance`. */
const recording = new BodySchema<{ applicationInstance?: Optional<string>; target?: Optional<string> }>(
  anObject({ applicationInstance: anOptionalName, target: anOptionalName }),
);

export const deploymentRoutes: Route[] = [
  ...routesOf('deployment', 'deployed', 'currently-deployed', 'currentlyDeployed'),
  ...routesOf('release', 'released', 'currently-supported', 'currentlySupported'),
];

function routesOf(kind: DeploymentKind, participle: string, liveStep: string, liveField: string): Route[] {
  const ofVersion = `/pacticipants/:pacticipant/versions/:version/${participle}-versions/environment/:uuid` as const;
  const ending = new BodySchema<Record<string, unknown>>(anObject({ [liveField]: { type: 'boolean' } }));

  async function find(db: Db, uuid: string): Promise<Deployment> {
    const [deployment] = await listDeployments(db, { kind, uuid });
    if (deployment === undefined) throw notFound(`There is no ${kind} with the uuid ${uuid}.`);
    return deployment;
  }

  async function list({ db, links, request, param }: Call<'uuid'>, filter: DeploymentFilter): Promise<Reply> {
    const environment = await requireEnvironment(db, { uuid: param('uuid') });
    const deployments = await listDeployments(db, { ...filter, kind, environmentId: environment.id });
    return hal({
      _embedded: { [`${participle}Versions`]: deployments.map((each) => deploymentView(links, each)) },
      _links: selfOnly(links.at(request.url ?? '')),
    });
  }

  return [
    jsonRoute('POST', ofVersion, recording, {
      summary: `Record a ${kind}`,
      owner: ({ param }) => param('pacticipant'),
      handle: ({ write, links, actor, param }, { applicationInstance, target }) =>
        write(async (db) => {
          const version = await requireVersion(db, { pacticipant: param('pacticipant'), version: param('version') });
          const { id } = await requireEnvironment(db, { uuid: param('uuid') });
          const { uuid, isNew } =
            kind === 'release'
              ? await recordRelease(db, version, id, actor.name)
              : {
                  uuid: await recordDeployment(db, version, id, applicationInstance ?? target ?? '', actor.name),
                  isNew: true,
                };
          return saved(deploymentView(links, await find(db, uuid)), isNew, links.deployment(kind, uuid));
        }),
    }),
    route('GET', ofVersion, {
      summary: `List a version's ${kind}s in an environment`,
      async handle(call) {
        const { id } = await requireVersion(call.db, {
          pacticipant: call.param('pacticipant'),
          version: call.param('version'),
        });
        return list(call, { versionId: id });
      },
    }),
    route('GET', `/environments/:uuid/${participle}-versions/${liveStep}`, {
      summary: `List the ${kind}s that are live in an environment`,
      handle(call) {
        const [pacticipant, version, instance, target] = [
          'pacticipant',
          'version',
          'applicationInstance',
          'target',
        ].map((key) => nameIn(call.query, key));
        return list(call, { live: true, pacticipant, version, instance: instance ?? target });
      },
    }),
    route('GET', `/${participle}-versions/:uuid`, {
      summary: `Read a ${kind}`,
      handle: async ({ db, links, param }) => hal(deploymentView(links, await find(db, param('uuid')))),
    }),
    jsonRoute('PATCH', `/${participle}-versions/:uuid`, ending, {
      summary: `End a ${kind}`,
      owner: async ({ db, param }) => (await find(db, param('uuid'))).pacticipant,
      handle: ({ write, links, actor, param }, body) =>
        write(async (db) => {
          const { id, uuid, ended_at: endedAt } = await find(db, param('uuid'));
          if (body[liveField] === true && endedAt !== null) {
            const complaint = `cannot go back to true. Record a new ${kind}.`;
            throw new Problem(422, `${liveField} ${complaint}`, { errors: { [liveField]: [complaint] } });
          }
          if (body[liveField] === false) {
            const ended = { ended_at: now(), ended_by: actor.name };
            await db.updateTable('deployments').set(ended).where('id', '=', id).where('ended_at', 'is', null).execute();
          }
          return hal(deploymentView(links, await find(db, uuid)));
        }),
    }),
  ];
}
