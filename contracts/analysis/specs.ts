import type { SpecKind } from '../findings.js';
import type { GraphQlSpec } from '../graphql/read-schema.js';
import type { SchemaFormat } from '../graphql/write-schema.js';
import { InputError } from '../input-error.js';
import type { OpenApiDocument } from '../openapi/model.js';
import { readOpenApi } from '../openapi/read.js';
import { looksLikeJson, specKindOf } from './kinds.js';

export interface OpenApiSpec {
  readonly kind: 'oas';
  readonly document: OpenApiDocument;
  readonly warnings: readonly string[];
}

export type Spec = OpenApiSpec | GraphQlSpec;

/** Reads an OpenAPI document, SDL or introspection JSON. `source` names the text in warnings and in an `InputError`. */
export async function readSpec(text: string, source: string, kind: SpecKind = specKindOf(text, source)): Promise<Spec> {
  if (kind === 'oas') {
    const document = readOpenApi(text, source);
    return { kind, document, warnings: document.warnings };
  }
  const { readIntrospection, readSdl } = await import('../graphql/read-schema.js');
  const named = { text: text.replace(/^\uFEFF/, ''), source };
  return looksLikeJson(text) ? readIntrospection(named) : readSdl([named]);
}

/** A GraphQL schema as a client sees it, however it was published. */
export async function renderSpec(spec: Spec, format: SchemaFormat): Promise<string> {
  if (spec.kind !== 'graphql') throw new InputError('Only a GraphQL schema can be given as SDL or introspection JSON.');
  return (await import('../graphql/write-schema.js')).writeSchema(spec.schema, format);
}

/** Every endpoint (`GET /orders/{id}`), or every field, input field and enum value (`Order.total`). */
export async function locationsOf(spec: Spec): Promise<string[]> {
  if (spec.kind === 'oas') return (await import('../openapi/usage.js')).locationsOf(spec.document);
  return (await import('../graphql/usage.js')).coordinatesOf(spec.schema);
}
