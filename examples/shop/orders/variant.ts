import { readFileSync } from 'node:fs';
import { parse, print, visit } from 'graphql';
import { isScalar, isSeq, parseDocument } from 'yaml';
import { shopFile } from '../files.js';

/** A release of the provider that has dropped some fields of an order, from its code and from its documents alike. */
export interface Variant {
  readonly droppedFromRest?: readonly string[];
  readonly droppedFromGraphql?: readonly string[];
}

export function openApiOf({ droppedFromRest = [] }: Variant): string {
  const document = parseDocument(readFileSync(shopFile('orders/openapi.yaml'), 'utf8'));
  const order = ['components', 'schemas', 'Order'];
  const required = document.getIn([...order, 'required']);
  for (const field of droppedFromRest) {
    document.deleteIn([...order, 'properties', field]);
    if (isSeq(required)) required.items = required.items.filter((name) => !isScalar(name) || name.value !== field);
  }
  return document.toString();
}

export function graphqlSchemaOf({ droppedFromGraphql = [] }: Variant): string {
  const schema = parse(readFileSync(shopFile('orders/schema.graphql'), 'utf8'));
  return print(
    visit(schema, {
      ObjectTypeDefinition: (type) =>
        type.name.value === 'Order'
          ? { ...type, fields: type.fields?.filter(({ name }) => !droppedFromGraphql.includes(name.value)) }
          : undefined,
    }),
  );
}
