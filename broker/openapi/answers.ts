import type { SchemaObject } from 'ajv';
import {
  collection,
  count,
  listOf,
  named,
  numbered,
  oneOfTexts,
  orNull,
  record,
  ref,
  resource,
  text,
  time,
  yesOrNo,
} from './shapes.js';

const findings = listOf(record({ rule: text, path: text, message: text }));
const refs = listOf(ref('VersionRef'));

/** What the broker works out, as its replies show it. */
export const answers: Readonly<Record<string, SchemaObject>> = {
  Reason: record({ kind: text, message: text, waitingHelps: yesOrNo, next: orNull(text) }),
  BreakingChange: record({
    id: text,
    rule: text,
    location: text,
    message: text,
    blocking: yesOrNo,
    provider: text,
    'approval?': orNull(record({ reason: text, approvedBy: orNull(text), createdAt: time })),
    usedBy: listOf(record({ consumer: text, version: text, interactions: listOf(text) })),
  }),
  MatrixParty: resource({
    name: text,
    version: orNull(
      resource({
        number: text,
        branch: orNull(text),
        branches: refs,
        branchVersions: refs,
        tags: refs,
        environments: listOf(ref('EnvironmentMention')),
      }),
    ),
  }),
  MatrixRow: record({
    consumer: ref('MatrixParty'),
    provider: ref('MatrixParty'),
    pact: resource({ createdAt: time }),
    verificationResult: orNull(resource({ success: yesOrNo, verifiedAt: time })),
    evidence: orNull(oneOfTexts('replay', 'spec')),
    'ignored?': yesOrNo,
  }),
  Verdict: resource({
    summary: record({
      deployable: { ...orNull(yesOrNo), description: 'Only true is a yes. Null means that evidence is missing.' },
      reason: text,
      success: count,
      failed: count,
      unknown: count,
      'ignored?': count,
    }),
    headline: text,
    reasons: listOf(ref('Reason')),
    breakingChanges: listOf(ref('BreakingChange')),
    notices: listOf(ref('Notice')),
    matrix: listOf(ref('MatrixRow')),
  }),
  Plan: resource({
    possible: yesOrNo,
    steps: listOf(record({ deploy: listOf(record({ pacticipant: text, version: text })) })),
    blockers: listOf(ref('Reason')),
    openings: listOf(ref('Reason')),
  }),
  PactsToVerify: collection(
    'pacts',
    resource({
      shortDescription: text,
      verificationProperties: record({
        'pending?': yesOrNo,
        'wip?': yesOrNo,
        notices: listOf(record({ when: text, text })),
      }),
    }),
  ),
  OwedVerifications: record({
    owed: listOf(
      record({
        providerVersion: text,
        environments: listOf(text),
        consumer: text,
        consumerVersion: text,
        pactUrl: text,
      }),
    ),
  }),
  StaticCheck: resource({
    contracts: listOf(
      record({
        specification: oneOfTexts('pact', 'graphql-operations'),
        'outcome?': oneOfTexts('passed', 'failed', 'unproven', 'incomplete'),
        interactions: listOf(
          record({
            description: text,
            outcome: oneOfTexts('compatible', 'incompatible', 'partly-checked', 'unchecked'),
            problems: findings,
            warnings: findings,
            deprecated: listOf(text),
          }),
        ),
      }),
    ),
  }),
  ResultsOfConsumer: collection('verificationResults', ref('Verification'), {
    success: yesOrNo,
    providerSummary: record({ successful: listOf(text), failed: listOf(text), unknown: listOf(text) }),
  }),
  LatestPacts: resource({
    pacts: listOf(
      resource({
        createdAt: time,
        _embedded: record({
          consumer: resource({ name: text, _embedded: record({ version: numbered }) }),
          provider: named,
        }),
      }),
    ),
  }),
  Dashboard: record({
    items: listOf(
      record({
        consumer: resource({ name: text, version: numbered }),
        provider: resource({ name: text, version: orNull(numbered) }),
        pact: resource({ createdAt: time }),
        latestVerificationResult: orNull(resource({ success: yesOrNo, verifiedAt: time })),
        verificationStatus: oneOfTexts('never', 'success', 'failed'),
      }),
    ),
  }),
  ProviderStates: record({
    providerStates: listOf(record({ name: text, 'params?': { type: 'object' }, consumers: listOf(text) })),
  }),
  Publication: resource({
    notices: listOf(ref('Notice')),
    'proven?': yesOrNo,
    'logs?': listOf(record({ level: text, message: text, deprecationWarning: text })),
    _embedded: record({ 'pacticipant?': named, version: numbered }),
  }),
};
