import type { Generated, Kysely } from 'kysely';
import type { ContractKind, SpecKind } from '../../contracts/findings.js';
import type { Role } from '../access/actor.js';
import type { WebhookTables } from '../webhooks/tables.js';
import type { Time } from './clock.js';
import type { JsonText } from './json.js';

/** The database, or a transaction on it. */
export type Db = Kysely<Tables>;

/** SQLite has no booleans, so neither database stores one. */
export type Flag = 0 | 1;

export const flag = (value: boolean): Flag => (value ? 1 : 0);

export type RefKind = 'branch' | 'tag';
export type DeploymentKind = 'deployment' | 'release';
export type Policy = 'used' | 'all' | 'report';

export interface Tables extends WebhookTables {
  pacticipants: {
    id: Generated<number>;
    name: string;
    display_name: string | null;
    repository_url: string | null;
    repository_name: string | null;
    repository_namespace: string | null;
    main_branch: string | null;
    breaking_change_policy: Generated<Policy>;
    created_at: Time;
    updated_at: Time;
  };
  labels: { pacticipant_id: number; name: string; created_at: Time };
  /** A later version has a higher id: that is all that "latest" means. */
  versions: {
    id: Generated<number>;
    pacticipant_id: number;
    number: string;
    build_url: string | null;
    created_at: Time;
    updated_at: Time;
  };
  /** Branches and tag names. */
  refs: { pacticipant_id: number; kind: RefKind; name: string; created_at: Time };
  /** The last entry of a ref in this table's key is its head. */
  ref_versions: { pacticipant_id: number; kind: RefKind; name: string; version_id: number; created_at: Time };

  integrations: { provider_id: number; consumer_id: number; created_at: Time };
  /** Each distinct pact or set of operations of an integration, once. */
  contracts: {
    id: Generated<number>;
    provider_id: number;
    consumer_id: number;
    kind: ContractKind;
    hash: string;
    created_at: Time;
    content: string;
  };
  /** Which contract a consumer version has with a provider. */
  publications: {
    version_id: number;
    provider_id: number;
    kind: ContractKind;
    consumer_id: number;
    contract_id: number;
    created_at: Time;
  };
  /** The highest id for a contract and a provider version is the result that counts. */
  verifications: {
    id: Generated<number>;
    contract_id: number;
    provider_version_id: number;
    success: Flag;
    wip: Flag;
    created_at: Time;
    /** Descriptions of the interactions that failed. */
    failures: JsonText<string[]>;
    build_url: string | null;
    verified_by: JsonText<unknown> | null;
    test_results: JsonText<unknown> | null;
  };

  environments: {
    id: Generated<number>;
    uuid: string;
    name: string;
    display_name: string | null;
    production: Flag;
    contacts: JsonText<unknown[]> | null;
    created_at: Time;
    updated_at: Time | null;
  };
  /** Deployments and releases. One is live until it has ended. */
  deployments: {
    id: Generated<number>;
    uuid: string;
    kind: DeploymentKind;
    environment_id: number;
    pacticipant_id: number;
    version_id: number;
    /** Empty when there is none. */
    application_instance: string;
    recorded_by: string | null;
    created_at: Time;
    ended_by: string | null;
    ended_at: Time | null;
  };

  specs: { hash: string; content: string };
  spec_publications: {
    version_id: number;
    kind: SpecKind;
    provider_id: number;
    hash: string;
    content_type: string;
    proven: Flag;
    created_at: Time;
    self_verification: JsonText<unknown> | null;
  };
  /** Diffs, static checks and usage, by the hashes that they come from. Any row may be dropped. */
  analyses: { key: string; created_at: Time; result: string };
  approvals: {
    provider_id: number;
    change_id: string;
    reason: string;
    approved_by: string | null;
    recorded_by: string | null;
    created_at: Time;
  };

  tokens: {
    uuid: string;
    name: string;
    role: Role;
    /** Null when it is tied to none. */
    pacticipants: JsonText<readonly string[]> | null;
    public_key: string;
    created_by: string | null;
    created_at: Time;
    expires_at: Time;
    revoked_at: Time | null;
  };
  deletions: { id: Generated<number>; path: string; deleted_by: string | null; created_at: Time };
}
