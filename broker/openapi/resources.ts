import type { SchemaObject } from 'ajv';
import { roles } from '../access/actor.js';
import {
  anything,
  count,
  listOf,
  mapOf,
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

const environment = { uuid: text, name: text, displayName: text, production: yesOrNo, createdAt: time };
const live = {
  uuid: text,
  'recordedBy?': text,
  'endedBy?': text,
  createdAt: time,
  _embedded: record({ pacticipant: named, version: numbered, environment: ref('Environment') }),
};
const token = {
  uuid: text,
  name: text,
  role: oneOfTexts(...roles),
  pacticipants: orNull(listOf(text)),
  state: oneOfTexts('active', 'expired', 'revoked'),
  createdBy: orNull(text),
  createdAt: time,
  expiresAt: time,
  revokedAt: orNull(time),
};

/** What the broker stores, as its replies show it. */
export const resources: Readonly<Record<string, SchemaObject>> = {
  Link: record({ href: text, 'name?': text, 'title?': text, 'templated?': yesOrNo }),
  Links: mapOf({ anyOf: [ref('Link'), listOf(ref('Link'))] }),
  Page: record({ number: count, size: count, totalElements: count, totalPages: count }),
  Notice: record({
    type: oneOfTexts('debug', 'info', 'prompt', 'success', 'warning', 'error'),
    text,
    'restates?': yesOrNo,
  }),
  Problem: record({
    error: text,
    'errors?': { anyOf: [listOf(text), mapOf(listOf(text))] },
    'notices?': listOf(ref('Notice')),
  }),

  Pacticipant: resource({
    name: text,
    displayName: text,
    'repositoryUrl?': text,
    'repositoryName?': text,
    'repositoryNamespace?': text,
    'mainBranch?': text,
    breakingChangePolicy: oneOfTexts('used', 'all', 'report'),
    createdAt: time,
    updatedAt: time,
    _embedded: record({ 'latestVersion?': numbered, 'latest-version?': anything, labels: listOf(named) }),
  }),
  VersionRef: resource({ name: text, latest: yesOrNo }),
  Version: resource({
    number: text,
    'buildUrl?': text,
    createdAt: time,
    updatedAt: time,
    _embedded: record({ branchVersions: listOf(ref('VersionRef')), tags: listOf(ref('VersionRef')) }),
  }),
  Branch: resource({ name: text, createdAt: time, updatedAt: time }),
  TagOrBranchVersion: resource({ name: text, createdAt: time }),
  Label: resource({ name: text, createdAt: time }),

  Pact: resource({
    'consumer?': record({ name: text }),
    'provider?': record({ name: text }),
    'interactions?': listOf({ type: 'object' }),
    'messages?': listOf({ type: 'object' }),
    'metadata?': { type: 'object' },
    createdAt: time,
  }),
  Verification: resource({
    providerName: text,
    providerApplicationVersion: text,
    success: yesOrNo,
    verificationDate: time,
    'buildUrl?': text,
    'testResults?': anything,
    'verifiedBy?': anything,
  }),
  Specs: resource({
    provider: text,
    providerVersion: text,
    contracts: listOf(
      resource({
        specification: oneOfTexts('oas', 'graphql'),
        contentType: text,
        content: { ...text, contentEncoding: 'base64' },
        proven: yesOrNo,
        'selfVerificationResults?': anything,
        createdAt: time,
      }),
    ),
  }),
  Approval: record({
    changeId: text,
    reason: text,
    approvedBy: orNull(text),
    recordedBy: orNull(text),
    createdAt: time,
  }),

  EnvironmentMention: resource(environment),
  Environment: resource({ ...environment, 'contacts?': listOf(anything), 'updatedAt?': time }),
  Deployment: resource({
    ...live,
    currentlyDeployed: yesOrNo,
    'applicationInstance?': text,
    'target?': text,
    'undeployedAt?': time,
  }),
  Release: resource({ ...live, currentlySupported: yesOrNo, 'supportEndedAt?': time }),

  Token: resource(token),
  NewToken: resource({ ...token, token: text }),
};
