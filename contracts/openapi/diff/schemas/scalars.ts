import type { Json } from '../../../json.js';
import { quote, type Difference } from '../difference.js';
import type { SidedRuleName } from '../rules.js';
import { mapPair, roles, type Pair, type Side } from '../side.js';
import { regExpOf } from './field-schemas.js';
import { stated, type Shape } from './shapes.js';

type Rules = readonly [narrowed: SidedRuleName, widened: SidedRuleName, changed: SidedRuleName];

const CONSTRAINT: Rules = ['constraint-added', 'constraint-removed', 'constraint-changed'];
const FORMAT: Rules = ['format-narrowed', 'format-widened', 'format-changed'];
const MATCHES_ANYTHING = /^(\^?|\^?\.\*|\.\*\$|\^?\[\\s\\S\]\*\$?)$/;

/** Whether one pattern includes another is not worked out: any other pattern is a change. */
export function comparePatterns(shapes: Pair<Shape>, side: Side): Difference[] {
  const { giver, taker } = roles(side, shapes);
  const fits = (value: Json): boolean =>
    typeof value !== 'string' || stated(taker, 'pattern').every((text) => regExpOf(text).test(value));
  if (giver.values && !taker.values && [...giver.values.values()].every(fits)) return [];
  const patterns = mapPair(shapes, (shape) => stated(shape, 'pattern').filter((text) => !MATCHES_ANYTHING.test(text)));
  // `^.*$` only rules out line breaks, which hardly any other anchored pattern lets in.
  const implies = (one: string, other: string): boolean => one === other || (other === '^.*$' && isOneLine(one));
  return compareDemands('pattern', patterns, ['pattern-added', 'pattern-removed', 'pattern-changed'], implies);
}

const isOneLine = (pattern: string): boolean => /^\^([\w .*+?{},@:/[\]()-]|\\[dw.-])*\$$/.test(pattern);

/** Each of these formats allows all that the ones before it do. */
const WIDENING = [
  ['int8', 'int16', 'int32', 'int64'],
  ['uint8', 'uint16', 'uint32', 'uint64'],
  ['uint8', 'int16'],
  ['uint16', 'int32'],
  ['int32', 'double'],
  ['float', 'double'],
  ['uri', 'uri-reference', 'iri-reference'],
  ['uri', 'iri', 'iri-reference'],
  ['email', 'idn-email'],
  ['hostname', 'idn-hostname'],
];

/** `password` only hides what is typed, and a number without a format is read as 64 bits anyway. */
const NO_LIMIT = { string: ['password'], number: ['int64', 'double'] };

export function compareFormats(shapes: Pair<Shape>, measure: 'string' | 'number'): Difference[] {
  const formats = mapPair(shapes, (shape) => {
    const named = stated(shape, 'format').filter((format) => !NO_LIMIT[measure].includes(format));
    if (measure === 'number') return named;
    // OpenAPI 3.1 spells `byte` and `binary` with the content keywords.
    const content = [...stated(shape, 'contentEncoding'), ...stated(shape, 'contentMediaType')];
    return [...named, ...content].map((name) => SPELLINGS.get(name) ?? name);
  });
  const implies = (one: string, other: string): boolean =>
    one === other ||
    (other === 'binary' && one.includes('/')) ||
    WIDENING.some((list) => list.includes(one) && list.indexOf(one) < list.indexOf(other));
  const [difference] = compareDemands('format', formats, FORMAT, implies);
  if (!difference || measure === 'string') return difference ? [difference] : [];
  return [
    {
      ...difference,
      ...describe(
        'format',
        mapPair(shapes, (shape) => stated(shape, 'format')),
      ),
    },
  ];
}

const SPELLINGS = new Map([
  ['byte', 'base64'],
  ['application/octet-stream', 'binary'],
]);

export function compareMultiples(shapes: Pair<Shape>): Difference[] {
  const areWhole = !shapes.before.kinds.includes('fraction') && !shapes.after.kinds.includes('fraction');
  const multiples = mapPair(shapes, (shape) => stated(shape, 'multipleOf').filter((step) => !areWhole || step !== 1));
  const implies = (one: number, other: number): boolean => Number.isInteger(Number((one / other).toPrecision(15)));
  return compareDemands('multipleOf', multiples, CONSTRAINT, implies);
}

/** Demands that must all be met: one that follows from none of the other document's is new, or gone. */
function compareDemands<T extends string | number>(
  keyword: string,
  demands: Pair<readonly T[]>,
  [narrowed, widened, changed]: Rules,
  implies: (one: T, other: T) => boolean,
): Difference[] {
  const asksMore = (these: readonly T[], those: readonly T[]): boolean =>
    these.some((demand) => !those.some((other) => implies(other, demand)));
  const [narrows, widens] = [asksMore(demands.after, demands.before), asksMore(demands.before, demands.after)];
  if (!narrows && !widens) return [];
  return [{ rule: narrows && widens ? changed : narrows ? narrowed : widened, ...describe(keyword, demands) }];
}

function describe(keyword: string, demands: Pair<readonly (string | number)[]>): { text: string; detail: string } {
  const { before, after } = mapPair(
    demands,
    (list) => list.map((item) => (typeof item === 'string' ? quote(item) : item)).join(' and ') || 'none',
  );
  return { text: `had its ${keyword} changed from ${before} to ${after}`, detail: keyword + JSON.stringify(demands) };
}
