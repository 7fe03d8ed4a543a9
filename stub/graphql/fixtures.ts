import {
  getNullableType,
  isAbstractType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
  isObjectType,
  type GraphQLOutputType,
  type GraphQLSchema,
} from 'graphql';
import { InputError, messageOf } from '../../contracts/input-error.js';
import { isJsonObject, type Json } from '../../contracts/json.js';
import type { Settings } from '../sources/settings.js';

/** By type name: the value of a scalar or an enum, or the values of some fields of an object or an interface. */
export type Fixtures = ReadonlyMap<string, Json | undefined>;

/** A fixture that the schema does not allow would let a consumer pass against data that no provider can give. */
export function readFixtures({ value, source }: Settings, schema: GraphQLSchema): Fixtures {
  const refuse = (place: string, problem: string): never => {
    throw new InputError(`${source}: ${place} ${problem}`);
  };
  const check = (given: Json | undefined, outer: GraphQLOutputType, place: string): void => {
    const type = getNullableType(outer);
    if (given == null) {
      if (isNonNullType(outer)) refuse(place, `is null, but its type is ${String(outer)}.`);
    } else if (isListType(type)) {
      const items = Array.isArray(given) ? given : refuse(place, `must be a list, as its type is ${String(outer)}.`);
      items.forEach((item, index) => check(item, type.ofType, `${place}[${index}]`));
    } else if (isLeafType(type)) {
      try {
        type.serialize(given);
      } catch (error) {
        refuse(place, `does not fit: ${messageOf(error)}`);
      }
    } else {
      const { __typename: name, ...members } = isJsonObject(given)
        ? given
        : refuse(place, `must be an object, as its type is ${type.name}.`);
      const possible = isAbstractType(type) ? schema.getPossibleTypes(type) : [type].filter(isObjectType);
      const chosen = name === undefined ? type : possible.find((each) => each.name === name);
      if (!chosen) refuse(`${place}.__typename`, `must be one of ${possible.join(', ')}.`);
      const fields = chosen && 'getFields' in chosen ? chosen.getFields() : {};
      for (const [key, member] of Object.entries(members)) {
        const hint = isAbstractType(chosen) ? 'Check the name, or give a "__typename".' : 'Check the name.';
        check(
          member,
          fields[key]?.type ?? refuse(`${place}.${key}`, `is no field of ${String(chosen)}. ${hint}`),
          `${place}.${key}`,
        );
      }
    }
  };
  const entries = Object.entries(
    isJsonObject(value) ? value : refuse('the top', 'must be an object, with types as its keys.'),
  );
  for (const [name, given] of entries) {
    const type = schema.getType(name);
    if (!type || isInputObjectType(type)) refuse(name, 'is no output type of the schema. Check the name.');
    else check(given, type, name);
  }
  return new Map(entries);
}
