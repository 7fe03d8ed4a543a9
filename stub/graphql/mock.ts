import {
  getNullableType,
  isAbstractType,
  isEnumType,
  isLeafType,
  isListType,
  type GraphQLLeafType,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
} from 'graphql';
import { isJsonObject, isRecord, type Json, type JsonObject } from '../../contracts/json.js';
import { sampleString } from '../../contracts/openapi/samples/strings.js';
import { integerBetween, pick, seededRandom, type Random } from '../../contracts/random.js';
import type { Fixtures } from './fixtures.js';

/** An object whose fields are made up when they are asked for. */
export interface MockObject {
  readonly __typename?: string;
  /** Names the way here by fields and arguments, so an alias or a wider selection does not change a value. */
  readonly seed: string;
  readonly fixed: JsonObject;
  /** The arguments that asked for it, which its fields of the same names repeat. */
  readonly asked: Readonly<Record<string, unknown>>;
}

/** Lists within lists double at each level, so past this many objects each has a single item. */
const MANY_OBJECTS = 5000;
const MAX_OBJECTS = 50_000;

/** The format that a custom scalar's name suggests. */
const FORMATS = [
  [/date_?time|timestamp|instant/i, 'date-time'],
  [/date/i, 'date'],
  [/time$/i, 'time'],
  [/ur[il]/i, 'uri'],
  [/email/i, 'email'],
  [/[gu]uid/i, 'uuid'],
  [/decimal/i, 'decimal'],
] as const;

/** A resolver for every field, for one operation. */
export function mockResolver(
  fixtures: Fixtures,
): (parent: MockObject, args: Record<string, unknown>, context: unknown, info: GraphQLResolveInfo) => unknown {
  let objects = 0;
  return (parent, args, _, { fieldName, parentType, returnType, schema }) => {
    const mock = (outer: GraphQLOutputType, fixed: Json | undefined, seed: string): unknown => {
      const type = getNullableType(outer);
      if (fixed === null) return null;
      if (isListType(type)) {
        const items = Array.isArray(fixed)
          ? fixed
          : Array.from({ length: objects < MANY_OBJECTS ? 2 : 1 }, () => undefined);
        return items.map((item, index) => mock(type.ofType, item, `${seed} ${index}`));
      }
      if (isLeafType(type)) return fixed ?? fixtures.get(type.name) ?? mockLeaf(type, fieldName, seededRandom(seed));
      if (++objects > MAX_OBJECTS) throw new RangeError(`The stub makes at most ${MAX_OBJECTS} objects for a query.`);
      const members = isJsonObject(fixed) ? fixed : {};
      const inputs = Object.values(args)
        .filter(isRecord)
        .flatMap((input) => Object.entries(input));
      const __typename = typeNameOf(
        type.name,
        members.__typename ?? memberOf(fixtures.get(type.name), '__typename'),
        schema,
        seed,
      );
      return {
        __typename,
        seed,
        fixed: members,
        asked: { ...Object.fromEntries(inputs), ...args },
      } satisfies MockObject;
    };
    const holders = [
      parent.fixed,
      ...[parentType, ...parentType.getInterfaces()].map(({ name }) => fixtures.get(name)),
    ];
    const fixed = holders.map((holder) => memberOf(holder, fieldName)).find((value) => value !== undefined);
    const asked = Object.hasOwn(parent.asked, fieldName) ? parent.asked[fieldName] : undefined;
    if (fixed === undefined && canRepeat(asked, returnType)) return asked;
    return mock(returnType, fixed, `${parent.seed} ${fieldName}${JSON.stringify(args)}`);
  };
}

const memberOf = (holder: Json | undefined, name: string): Json | undefined =>
  isJsonObject(holder) && Object.hasOwn(holder, name) ? holder[name] : undefined;

function typeNameOf(name: string, fixed: Json | undefined, schema: GraphQLSchema, seed: string): string | undefined {
  const type = schema.getType(name);
  if (!isAbstractType(type)) return name;
  return typeof fixed === 'string' ? fixed : pick(schema.getPossibleTypes(type), seededRandom(seed))?.name;
}

function canRepeat(value: unknown, outer: GraphQLOutputType): boolean {
  const type = getNullableType(outer);
  try {
    return value != null && isLeafType(type) && type.serialize(value) !== undefined;
  } catch {
    return false;
  }
}

function mockLeaf(type: GraphQLLeafType, fieldName: string, random: Random): unknown {
  if (isEnumType(type)) return pick(type.getValues(), random)?.value;
  if (type.name === 'Boolean') return random() < 0.5;
  if (type.name === 'ID') return String(integerBetween(1, 999_999, random));
  if (type.name.endsWith('Float')) return integerBetween(1, 400, random) / 4;
  if (/Int$|^Long$/.test(type.name)) return integerBetween(1, 100, random);
  if (/^JSON/i.test(type.name)) return {};
  return sampleString([{ format: FORMATS.find(([name]) => name.test(type.name))?.[1] }], fieldName, random);
}
