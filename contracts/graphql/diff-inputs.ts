import { getNullableType, isInputObjectType, isNonNullType, isRequiredArgument, type GraphQLSchema } from 'graphql';
import { isRecord } from '../json.js';
import { change, type GraphQlChange } from './change.js';
import { inputCoordinate, use } from './footprint.js';
import { partsOf, type Input } from './parts.js';

/**
 * Arguments, input fields, `@oneOf` and deprecations. GraphQL Inspector takes `0`, `false` and no default for the same,
 * and does not see that a non-null input which loses its default becomes required.
 */
export function diffInputs(before: GraphQLSchema, after: GraphQLSchema): GraphQlChange[] {
  const [old, current] = [partsOf(before), partsOf(after)];
  const changes: GraphQlChange[] = [];
  for (const [owner, oldInputs] of old.inputs) {
    const inputs = current.inputs.get(owner);
    if (!inputs) continue;
    const unmatched = new Map(oldInputs.map((input) => [input.name, input]));
    for (const input of inputs) {
      const was = unmatched.get(input.name);
      unmatched.delete(input.name);
      changes.push(...(was ? compare(owner, was, input) : [added(owner, input)]));
    }
    for (const { name } of unmatched.values()) {
      changes.push(change('graphql-input-removed', inputCoordinate(owner, name), `${nounOf(owner)} was removed`));
    }
    const [oldType, type] = [before.getType(owner), after.getType(owner)];
    if (isInputObjectType(oldType) && isInputObjectType(type) && oldType.isOneOf !== type.isOneOf) {
      changes.push(
        type.isOneOf
          ? change('graphql-one-of-added', owner, 'input type now takes exactly one field')
          : change('graphql-one-of-removed', owner, 'input type now takes any number of fields'),
      );
    }
  }
  for (const [location, { deprecationReason }] of current.members) {
    const was = old.members.get(location);
    if (was && was.deprecationReason == null && deprecationReason != null) changes.push(deprecated(location));
  }
  return changes;
}

const isArgument = (owner: string): boolean => /[.@]/.test(owner);
const nounOf = (owner: string): string => (isArgument(owner) ? 'argument' : 'input field');
const deprecated = (location: string): GraphQlChange => change('graphql-deprecated', location, 'was deprecated');

function added(owner: string, input: Input): GraphQlChange {
  const location = inputCoordinate(owner, input.name);
  const what = `${nounOf(owner)} of type ${String(input.type)} was added`;
  return isRequiredArgument(input)
    ? change('graphql-required-input-added', location, `required ${what}`, { leftOut: { owner, name: input.name } })
    : change('graphql-optional-input-added', location, `optional ${what}`, {});
}

function compare(owner: string, was: Input, input: Input): GraphQlChange[] {
  const [location, noun, leftOut] = [inputCoordinate(owner, input.name), nounOf(owner), { owner, name: input.name }];
  const [oldType, type] = [String(was.type), String(input.type)];
  const [oldDefault, newDefault] = [defaultOf(was), defaultOf(input)];
  const becameRequired = isRequiredArgument(input) && !isRequiredArgument(was);
  const retyped = `${noun} changed type from ${oldType} to ${type}`;
  const changes: GraphQlChange[] = [];

  if (oldType === type) {
    const reach = { leftOut, uses: [use.maybeNull(location)] };
    if (becameRequired) {
      changes.push(
        change('graphql-input-became-required', location, `${noun} lost its default and is required`, reach),
      );
    }
  } else if (onlyDropsNonNull(oldType, type)) {
    changes.push(change('graphql-input-became-nullable', location, retyped));
  } else {
    const onlyNonNull = isNonNullType(input.type) && onlyDropsNonNull(oldType, String(getNullableType(input.type)));
    const reach = { uses: [onlyNonNull ? use.maybeNull(location) : location], ...(becameRequired && { leftOut }) };
    changes.push(
      change(onlyNonNull ? 'graphql-input-became-required' : 'graphql-input-type-changed', location, retyped, reach),
    );
  }
  if (oldDefault !== newDefault && !becameRequired && !isRequiredArgument(was)) {
    const reach = { leftOut, uses: [use.maybeNull(location), use.throughInterface(owner)] };
    changes.push(
      change('graphql-default-changed', location, `default changed from ${oldDefault} to ${newDefault}`, reach),
    );
  }
  if (isArgument(owner) && was.deprecationReason == null && input.deprecationReason != null) {
    changes.push(deprecated(location));
  }
  return changes;
}

/** Whether the second type is the first, with or without some of its `!`. */
function onlyDropsNonNull(from: string, to: string): boolean {
  const [oldLevels, levels] = [from.split(']'), to.split(']')];
  return (
    oldLevels.length === levels.length &&
    oldLevels.every((level, index) => level === levels[index] || level === `${levels[index] ?? ''}!`)
  );
}

function defaultOf({ defaultValue }: Input): string {
  const inOrder = (_: string, value: unknown): unknown =>
    isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
  return defaultValue === undefined ? 'none' : JSON.stringify(defaultValue, inOrder);
}
