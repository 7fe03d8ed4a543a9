import type { SchemaObject } from 'ajv';
import type { ExportRecord, RecordType } from '../../contracts/export-file/records.js';
import { InputError } from '../../contracts/input-error.js';
import { isJsonObject } from '../../contracts/json.js';
import { readPlainJson } from '../../contracts/read-json.js';
import { aName, anObject, BodySchema } from '../http/schema.js';

const text = { type: 'string', format: 'text' };
const time = { type: 'string', pattern: String.raw`^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{6}Z$` };
const hash = { type: 'string', pattern: '^[0-9a-f]{40}$' };
const flag = { type: 'boolean' };
const orNull = (schema: SchemaObject): SchemaObject => ({ ...schema, nullable: true });
const note = orNull(text);
const ofVersion = { pacticipant: aName, version: aName };
const ofIntegration = { consumer: aName, provider: aName };
const ref = { kind: { enum: ['branch', 'tag'] }, name: aName };
const spec = { kind: { enum: ['oas', 'graphql'] }, hash };

const fields: { [Type in RecordType]: Record<Exclude<keyof ExportRecord<Type>, 'type' | 'createdAt'>, SchemaObject> } =
  {
    environment: {
      uuid: aName,
      name: aName,
      displayName: note,
      production: flag,
      contacts: orNull({ type: 'array' }),
      updatedAt: orNull(time),
    },
    pacticipant: {
      name: aName,
      displayName: note,
      repositoryUrl: note,
      repositoryName: note,
      repositoryNamespace: note,
      mainBranch: note,
      breakingChangePolicy: { enum: ['used', 'all', 'report'] },
      updatedAt: time,
    },
    label: { pacticipant: aName, name: aName },
    approval: { pacticipant: aName, changeId: text, reason: text, approvedBy: note, recordedBy: note },
    version: { ...ofVersion, buildUrl: note, updatedAt: time },
    ref: { pacticipant: aName, ...ref },
    'ref-version': { ...ofVersion, ...ref },
    integration: ofIntegration,
    contract: { ...ofIntegration, kind: { enum: ['pact', 'graphql-operations'] }, hash, content: text },
    publication: { ...ofIntegration, consumerVersion: aName, hash },
    verification: {
      ...ofIntegration,
      hash,
      providerVersion: aName,
      attempt: { type: 'integer', minimum: 1, maximum: 1e9 },
      success: flag,
      wip: flag,
      failures: orNull({ type: 'array', items: { type: 'string' } }),
      buildUrl: note,
      verifiedBy: {},
      testResults: {},
    },
    spec: { ...spec, content: text },
    'spec-publication': { ...ofVersion, ...spec, contentType: aName, proven: flag, selfVerification: {} },
    deployment: {
      ...ofVersion,
      uuid: aName,
      kind: { enum: ['deployment', 'release'] },
      environment: aName,
      applicationInstance: text,
      recordedBy: note,
      endedBy: note,
      endedAt: orNull(time),
    },
    deletion: { path: text, deletedBy: note },
  };

const schemas = new Map<unknown, BodySchema<ExportRecord>>(
  Object.entries(fields).map(([type, own]) => {
    const all = { ...own, createdAt: time };
    return [type, new BodySchema(anObject(all, Object.keys(all)))];
  }),
);

/** A type that is not known is refused, since leaving out what it says could turn a no into a yes. */
export function readRecord(line: string): ExportRecord {
  const value = readPlainJson(line, 'It');
  const schema = isJsonObject(value) ? schemas.get(value.type) : undefined;
  if (schema === undefined) throw new InputError('It is not a type of record that this release knows.');
  return schema.check(value);
}
