import {
  GraphQLSchema,
  Kind,
  NoUndefinedVariablesRule,
  UniqueArgumentNamesRule,
  UniqueInputFieldNamesRule,
  UniqueVariableNamesRule,
  validate,
  type DocumentNode,
  type FragmentDefinitionNode,
  type OperationDefinitionNode,
} from 'graphql';
import { InputError } from '../input-error.js';
import { asSent } from './client-directives.js';
import { fragmentFinder, textOf } from './fragments.js';
import { parseGraphQl, refusal, type NamedText } from './parse.js';

export interface Operation {
  /** Its name, numbered when another has the same. */
  readonly description: string;
  readonly definition: OperationDefinitionNode;
  /** Those that it needs, at any depth. */
  readonly fragments: readonly FragmentDefinitionNode[];
}

const noSchema = new GraphQLSchema({ assumeValid: true });
const rulesWithoutSchema = [
  NoUndefinedVariablesRule,
  UniqueVariableNamesRule,
  UniqueArgumentNamesRule,
  UniqueInputFieldNamesRule,
];

/**
 * Reads the operations of all the files, which may share fragments. Each is sent by itself, so names may repeat and
 * several may have none. Type definitions, such as a client's local schema, are passed over.
 */
export function readOperations(files: readonly NamedText[]): Operation[] {
  const documents = files.map(parseGraphQl);
  const fragmentsOf = fragmentFinder(documents);
  const operations = new Map<string, Operation>();
  const timesNamed = new Map<string, number>();
  for (const definition of documents.flatMap(({ definitions }) => definitions)) {
    if (definition.kind !== Kind.OPERATION_DEFINITION) continue;
    const fragments = fragmentsOf(definition);
    const text = [definition, ...fragments].map(textOf).join('\n');
    if (operations.has(text)) continue;
    const name = nameOf(definition);
    const count = (timesNamed.get(name) ?? 0) + 1;
    timesNamed.set(name, count);
    const operation = { description: count === 1 ? name : `${name} (${count})`, definition, fragments };
    const faults = validate(noSchema, asSent(documentOf(operation), noSchema), rulesWithoutSchema);
    if (faults.length > 0) throw refusal(faults, name);
    operations.set(text, operation);
  }
  if (operations.size === 0) {
    const sources = files.map(({ source }) => source).join(', ');
    throw new InputError(`There is no GraphQL query, mutation or subscription in ${sources || 'the manifest'}.`);
  }
  return [...operations.values()];
}

export function documentOf({ definition, fragments }: Operation): DocumentNode {
  return { kind: Kind.DOCUMENT, definitions: [definition, ...fragments] };
}

function nameOf({ name, operation, selectionSet }: OperationDefinitionNode): string {
  const selected = selectionSet.selections.map((each) =>
    each.kind === Kind.INLINE_FRAGMENT ? '...' : each.name.value,
  );
  return name?.value ?? `${operation} { ${selected.join(' ')} }`;
}
