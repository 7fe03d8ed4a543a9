import { groupBy } from '../../contracts/group-by.js';
import { InputError } from '../../contracts/input-error.js';
import { canonicalJson } from '../../contracts/json.js';
import type { ProviderState } from '../../contracts/pact/model.js';
import { readPact } from '../../contracts/pact/read.js';
import { timeOf, type Time } from '../db/clock.js';
import { findEnvironment, noSuchEnvironment, requireEnvironment } from '../environments/queries.js';
import { selfOnly } from '../http/links.js';
import { invalid } from '../http/problem.js';
import { hal, jsonRoute, route, type Call, type Reply, type Route } from '../http/route.js';
import {
  anObject,
  anOptionalBoolean,
  anOptionalName,
  anOptionalText,
  BodySchema,
  optionalNames,
  type Optional,
} from '../http/schema.js';
import { requirePacticipant } from '../pacticipants/queries.js';
import { contentOf } from '../pacts/queries.js';
import { findCandidates, type Wants } from './candidates.js';
import { choosePacts, type PactToVerify } from './choose.js';
import type { ProviderRefs } from './pending.js';
import {
  defaultSelectors,
  readSelector,
  selectorSchema,
  type PactSelector,
  type WrittenSelector,
} from './selectors.js';
import { pactToVerifyView } from './views.js';

interface Body {
  consumerVersionSelectors?: Optional<WrittenSelector[]>;
  providerVersionBranch?: Optional<string>;
  providerVersionTags?: Optional<string[]>;
  includePendingStatus?: Optional<boolean>;
  includeWipPactsSince?: Optional<string>;
}

const schema = new BodySchema<Body>(
  anObject({
    consumerVersionSelectors: { type: ['array', 'null'], items: selectorSchema, maxItems: 500 },
    providerVersionBranch: anOptionalName,
    providerVersionTags: optionalNames,
    includePendingStatus: anOptionalBoolean,
    includeWipPactsSince: anOptionalText,
  }),
);

const root = '/pacts/provider/:provider';

export const toVerifyRoutes: Route[] = [
  jsonRoute('POST', `${root}/for-verification`, schema, {
    summary: 'Choose the pacts that a provider should verify',
    access: 'read',
    handle: answer,
  }),
  route('GET', `${root}/for-verification`, {
    summary: 'List the pacts that the default selectors choose',
    handle: (call) => answer(call, {}),
  }),
  route('GET', `${root}/provider-states`, {
    summary: "List the provider states that consumers' main branches need",
    handle: (call) => listStates(call, { kind: 'default' }),
  }),
  route('GET', `${root}/provider-states/branch/:branch`, {
    summary: 'List the provider states that a branch of the consumers needs',
    handle: (call) => listStates(call, { kind: 'branch', name: call.param('branch') }),
  }),
  route('GET', `${root}/provider-states/environment/:uuid`, {
    summary: 'List the provider states that the consumers in an environment need',
    async handle(call) {
      const { name } = await requireEnvironment(call.db, { uuid: call.param('uuid') });
      return listStates(call, { kind: 'live', as: ['deployment', 'release'], environment: name });
    },
  }),
];

async function answer(call: Call<'provider'>, body: Body): Promise<Reply> {
  const { links, param } = call;
  const providerRefs = providerRefsIn(body);
  const branch = providerRefs?.kind === 'branch' ? providerRefs.names[0] : undefined;
  const written = (body.consumerVersionSelectors ?? []).map((each, index) => readSelector(each, index, branch));
  const wipSince = body.includeWipPactsSince ? timeIn(body.includeWipPactsSince) : undefined;
  const wants = {
    selectors: written.length > 0 ? written : defaultSelectors,
    pending: body.includePendingStatus ?? true,
    wip: wipSince !== undefined && providerRefs !== undefined,
    providerRefs,
  };
  const pacts = await select(call, wants, wants.wip ? wipSince : undefined);
  return hal({
    _embedded: { pacts: pacts.map((pact) => pactToVerifyView(links, param('provider'), pact, wants)) },
    _links: selfOnly(`${links.providerPacts(param('provider'))}/for-verification`),
  });
}

async function select({ db, param }: Call<'provider'>, wants: Wants, wipSince?: Time): Promise<PactToVerify[]> {
  const candidates = await findCandidates(db, param('provider'), wants);
  if (candidates.length === 0) await requirePacticipant(db, param('provider'));
  for (const name of new Set(
    wants.selectors.flatMap((each) => (each.kind === 'live' ? (each.environment ?? []) : [])),
  )) {
    if (await findEnvironment(db, { name })) continue;
    throw invalid('consumerVersionSelectors', `names an unknown environment. ${await noSuchEnvironment(db, name)}`);
  }
  return choosePacts(candidates, wants.selectors, wipSince);
}

function providerRefsIn({ providerVersionBranch: branch, providerVersionTags: tags }: Body): ProviderRefs {
  if (branch) return { kind: 'branch', names: [branch] };
  return tags?.length ? { kind: 'tag', names: tags } : undefined;
}

function timeIn(text: string): Time {
  // Ruby writes a space before the time and before the zone. A time with no zone is UTC.
  const iso = text
    .trim()
    .replace(/ (?=\d\d:)/, 'T')
    .replace(/ ?UTC$/, 'Z')
    .replace(' ', '');
  const date = new Date(/T[\d:.]+$/.test(iso) ? `${iso}Z` : iso);
  if (/^\d{4}-\d\d-\d\d/.test(iso) && !Number.isNaN(date.getTime())) return timeOf(date);
  throw invalid('includeWipPactsSince', 'must be a date, such as 2026-01-31');
}

async function listStates(call: Call<'provider'>, selector: PactSelector): Promise<Reply> {
  const uses: { state: ProviderState; consumer: string }[] = [];
  for (const { choices } of await select(call, {
    selectors: [selector],
    pending: false,
    wip: false,
    providerRefs: undefined,
  })) {
    const [{ contractId, consumer }] = choices;
    uses.push(...statesIn(await contentOf(call.db, contractId)).map((state) => ({ state, consumer })));
  }
  const providerStates = [...groupBy(uses, ({ state }) => canonicalJson([state.name, state.params])).values()].map(
    (group) => {
      const { name, params } = group[0].state;
      return {
        name,
        params: Object.keys(params).length > 0 ? params : undefined,
        consumers: [...new Set(group.map(({ consumer }) => consumer))],
      };
    },
  );
  return hal({ providerStates: providerStates.sort((a, b) => a.name.localeCompare(b.name)) });
}

/** A pact that no verifier could run needs no states. */
function statesIn(text: string): ProviderState[] {
  try {
    return readPact(text, 'The pact').interactions.flatMap(({ providerStates }) => providerStates);
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}
