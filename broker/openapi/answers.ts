import type { SchemaObject } from 'ajv';
import { collection, count, listOf, oneOfTexts, orNull, record, ref, resource, text, time, yesOrNo } from './shapes.js';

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
  ProviderStates: record({
    providerStates: listOf(record({ name: text, 'params?': { type: 'object' }, consumers: listOf(text) })),
  }),
  Publication: resource({
    notices: listOf(ref('Notice')),
    'proven?': yesOrNo,
    'logs?': listOf(record({ level: text, message: text, deprecationWarning: text })),
    _embedded: record({ 'pacticipant?': resource({ name: text }), version: resource({ number: text }) }),
  }),
};
