import type { ContractKind, SpecKind } from '../findings.js';

/** UTC to the microsecond, as in `2026-01-31T09:30:00.123000Z`. */
type Time = string;

interface OfVersion {
  pacticipant: string;
  version: string;
}

interface OfIntegration {
  consumer: string;
  provider: string;
}

/** What each type of record holds besides its `type` and its `createdAt`. */
interface Fields {
  environment: {
    uuid: string;
    name: string;
    displayName: string | null;
    production: boolean;
    contacts: unknown[] | null;
    updatedAt: Time | null;
  };
  pacticipant: {
    name: string;
    displayName: string | null;
    repositoryUrl: string | null;
    repositoryName: string | null;
    repositoryNamespace: string | null;
    mainBranch: string | null;
    breakingChangePolicy: 'used' | 'all' | 'report';
    updatedAt: Time;
  };
  label: { pacticipant: string; name: string };
  /** A pacticipant's versions come oldest first. */
  version: OfVersion & { buildUrl: string | null; updatedAt: Time };
  ref: { pacticipant: string; kind: 'branch' | 'tag'; name: string };
  'ref-version': OfVersion & { kind: 'branch' | 'tag'; name: string };
  integration: OfIntegration;
  contract: OfIntegration & { kind: ContractKind; hash: string; content: string };
  publication: OfIntegration & { consumerVersion: string; hash: string };
  verification: OfIntegration & {
    hash: string;
    providerVersion: string;
    /** Counts the results of one contract and provider version, from 1. The highest is the one that holds. */
    attempt: number;
    success: boolean;
    wip: boolean;
    /** Null leaves it to be worked out from `testResults`. */
    failures: string[] | null;
    buildUrl: string | null;
    verifiedBy: unknown;
    testResults: unknown;
  };
  spec: { kind: SpecKind; hash: string; content: string };
  'spec-publication': OfVersion & {
    kind: SpecKind;
    hash: string;
    contentType: string;
    proven: boolean;
    selfVerification: unknown;
  };
  approval: {
    pacticipant: string;
    changeId: string;
    reason: string;
    approvedBy: string | null;
    recordedBy: string | null;
  };
  deployment: OfVersion & {
    uuid: string;
    kind: 'deployment' | 'release';
    environment: string;
    applicationInstance: string;
    recordedBy: string | null;
    endedBy: string | null;
    endedAt: Time | null;
  };
  deletion: { path: string; deletedBy: string | null };
}

export type RecordType = keyof Fields;

/** A line of an export. It names other records by their natural keys, and comes after them. */
export type ExportRecord<Type extends RecordType = RecordType> = {
  [Each in Type]: Readonly<{ type: Each; createdAt: Time } & Fields[Each]>;
}[Type];
