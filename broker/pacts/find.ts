import { sql } from 'kysely';
import type { ContractKind } from '../../contracts/findings.js';
import { byShape, statement, type Arguments } from '../db/statement.js';
import type { Db } from '../db/tables.js';
import { notFound } from '../http/problem.js';
import type { Call } from '../http/route.js';
import { requirePacticipant } from '../pacticipants/queries.js';
import { placeOf } from '../versions/describe.js';
import { readMetadata } from './metadata.js';
import { listPacts, pactColumns, type PactFilter, type PublishedPact } from './queries.js';

export type IntegrationCall = Call<'provider' | 'consumer'>;

export async function requireIntegration(
  db: Db,
  { param }: IntegrationCall,
): Promise<{ providerId: number; consumerId: number }> {
  const provider = await requirePacticipant(db, param('provider'));
  const consumer = await requirePacticipant(db, param('consumer'));
  return { providerId: provider.id, consumerId: consumer.id };
}

interface Key {
  provider: string;
  consumer: string;
  kind: ContractKind;
  version?: string;
  hash?: string;
}

const finder = byShape((by: 'version' | 'hash') =>
  statement((db, argument: Arguments<Key>) => {
    const parties = db
      .selectFrom('pacticipants as provider')
      .innerJoin('pacticipants as consumer', (join) => join.on('consumer.name', '=', argument('consumer')))
      .where('provider.name', '=', argument('provider'));
    const byVersion = parties
      .innerJoin('versions as v', (join) =>
        join.onRef('v.pacticipant_id', '=', 'consumer.id').on('v.number', '=', argument('version')),
      )
      .innerJoin('publications as pu', (join) =>
        join
          .onRef('pu.version_id', '=', 'v.id')
          .onRef('pu.provider_id', '=', 'provider.id')
          .on('pu.kind', '=', argument('kind')),
      )
      .innerJoin('contracts as c', 'c.id', 'pu.contract_id');
    const newest = db
      .selectFrom('publications')
      .select('version_id')
      .where('contract_id', '=', sql.ref<number>('c.id'));
    const byHash = parties
      .innerJoin('contracts as c', (join) =>
        join
          .onRef('c.provider_id', '=', 'provider.id')
          .onRef('c.consumer_id', '=', 'consumer.id')
          .on('c.hash', '=', argument('hash')),
      )
      .innerJoin('publications as pu', (join) =>
        join
          .onRef('pu.contract_id', '=', 'c.id')
          .on('pu.version_id', '=', newest.orderBy('version_id', 'desc').limit(sql.lit(1))),
      )
      .innerJoin('versions as v', 'v.id', 'pu.version_id')
      .where('c.kind', '=', argument('kind'));
    return (by === 'version' ? byVersion : byHash).select(pactColumns);
  }),
);

/** The contract that a path names by `:version`, or by `:hash`. Content belongs to the version that its link came from. */
export async function requireContract(
  db: Db,
  call: IntegrationCall,
  kind: ContractKind = 'pact',
): Promise<PublishedPact> {
  const [provider, consumer, hash] = [call.param('provider'), call.param('consumer'), call.optionalParam('hash')];
  const version = call.optionalParam('version') ?? readMetadata(call.optionalParam('metadata')).consumerVersions[0];
  const key = { provider, consumer, kind, version, hash };
  let [found] = version === undefined ? [] : await finder('version')(db, key);
  if (hash !== undefined && found?.hash !== hash) [found] = await finder('hash')(db, key);
  if (found !== undefined) return found;
  await requireIntegration(db, call);
  const thing = kind === 'pact' ? 'pact' : 'operations';
  throw notFound(
    hash === undefined
      ? `${consumer} ${version} has no ${thing} with ${provider}.`
      : `No version of ${consumer} has the ${thing} ${hash} with ${provider}.`,
  );
}

/** The newest pact of the integration in a path, on its `:branch` or with its `:tag` if it has one. */
export async function requireLatestPact(call: IntegrationCall, more: PactFilter = {}): Promise<PublishedPact> {
  const [branch, tag] = ['branch', 'tag'].map(call.optionalParam);
  const [pact] = await listPacts(call.db, {
    ...(await requireIntegration(call.db, call)),
    branch,
    tag,
    ...more,
    latest: true,
  });
  if (pact !== undefined) return pact;
  const which = [
    more.untagged && 'untagged',
    more.distinctBefore && 'earlier, different',
    'pact',
    `with ${call.param('provider')}`,
  ];
  const words = [...which, placeOf({ branch, tag, mainBranch: more.mainBranch })].filter(Boolean);
  throw notFound(`${call.param('consumer')} has no ${words.join(' ')}.`);
}
