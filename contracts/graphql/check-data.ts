import {
  getNullableType,
  isAbstractType,
  isCompositeType,
  isEnumType,
  isListType,
  isNonNullType,
  isObjectType,
  Kind,
  type FieldNode,
  type GraphQLObjectType,
  type GraphQLOutputType,
  type GraphQLSchema,
  type SelectionSetNode,
} from 'graphql';
import type { CheckProblem } from '../findings.js';
import { isJsonObject, SpelledNumber, writeJson, type Json, type JsonObject } from '../json.js';
import type { Operation } from './read-operations.js';

const scalars = new Map<string, (value: unknown) => boolean>([
  ['Int', (value) => typeof value === 'number' && value === (value | 0)],
  ['Float', (value) => typeof value === 'number'],
  ['Boolean', (value) => typeof value === 'boolean'],
  ['String', (value) => typeof value === 'string'],
  ['ID', (value) => typeof value === 'string'],
]);

/** What a pact expects under `data` may leave fields out, but each one that it has must be selected and fit its type. */
export function checkData(data: Json, operation: Operation, schema: GraphQLSchema): CheckProblem[] {
  const fragments = new Map(operation.fragments.map((fragment) => [fragment.name.value, fragment]));
  const problem = (path: string, message: string): CheckProblem[] => [
    { rule: 'graphql-response-invalid', path, message },
  ];
  // Each possible type of an interface meets the same values again, which would multiply at every level.
  const known = new Map<string, CheckProblem[]>();

  function fieldsOf(sets: readonly SelectionSetNode[], type: GraphQLObjectType): FieldNode[] {
    const fields: FieldNode[] = [];
    const pending = new Set(sets);
    for (const { selections } of pending) {
      for (const selection of selections) {
        const part = selection.kind === Kind.FRAGMENT_SPREAD ? fragments.get(selection.name.value) : selection;
        if (part?.kind === Kind.FIELD) fields.push(part);
        else if (part) {
          const condition = part.typeCondition ? schema.getType(part.typeCondition.name.value) : type;
          const applies = condition === type || (isAbstractType(condition) && schema.isSubType(condition, type));
          if (applies) pending.add(part.selectionSet);
        }
      }
    }
    return fields;
  }

  function checkObject(
    value: JsonObject,
    type: GraphQLObjectType,
    sets: SelectionSetNode[],
    path: string,
  ): CheckProblem[] {
    const fields = fieldsOf(sets, type);
    return Object.entries(value).flatMap(([key, member = null]) => {
      const nodes = fields.filter(({ alias, name }) => (alias ?? name).value === key);
      const name = nodes[0]?.name.value ?? key;
      const at = `${path}.${key}`;
      if (name === '__typename') return member === type.name ? [] : problem(at, `cannot be ${writeJson(member)}`);
      if (nodes.length === 0) return problem(at, 'is not selected by the operation');
      const field = type.getFields()[name];
      const inner = nodes.flatMap(({ selectionSet }) => selectionSet ?? []);
      return field ? checkValue(member, field.type, inner, at) : [];
    });
  }

  function checkValue(
    value: Json,
    declared: GraphQLOutputType,
    sets: SelectionSetNode[],
    path: string,
  ): CheckProblem[] {
    const misfit = (): CheckProblem[] =>
      problem(path, `is ${writeJson(value).slice(0, 60)}, but its type is ${String(declared)}`);
    if (value === null) return isNonNullType(declared) ? misfit() : [];
    const type = getNullableType(declared);
    if (isListType(type)) {
      if (!Array.isArray(value)) return misfit();
      return value.flatMap((item, index) => checkValue(item, type.ofType, sets, `${path}[${index}]`));
    }
    if (isEnumType(type)) return typeof value === 'string' && type.getValue(value) ? [] : misfit();
    if (!isCompositeType(type)) {
      const fits = scalars.get(String(type))?.(value instanceof SpelledNumber ? value.toJSON() : value) ?? true;
      return fits ? [] : misfit();
    }
    if (!isJsonObject(value)) return misfit();
    const key = [path, type.name, ...sets.map(({ loc }) => loc?.start)].join(' ');
    const candidates = isObjectType(type) ? [type] : schema.getPossibleTypes(type);
    const nearest =
      known.get(key) ??
      candidates.map((each) => checkObject(value, each, sets, path)).sort((a, b) => a.length - b.length)[0] ??
      misfit();
    known.set(key, nearest);
    return nearest;
  }

  const root = schema.getRootType(operation.definition.operation);
  return root ? checkValue(data, root, [operation.definition.selectionSet], 'response.body.data') : [];
}
