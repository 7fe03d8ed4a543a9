import fc from 'fast-check';

// Everything is drawn from a tiny world, so that random values often satisfy random schemas.
const NAMES = ['a', 'b', 'xa'];
const SCALARS = [null, true, false, 0, 1, 2, 3, 1.5, -1, '', 'a', 'ab', 'xab'];
const TYPES = ['null', 'boolean', 'integer', 'number', 'string', 'array', 'object'];

const name = fc.constantFrom(...NAMES);
const names = fc.subarray(NAMES, { minLength: 1 });
const small = fc.integer({ min: 0, max: 3 });
const scalar = fc.constantFrom(...SCALARS);
const entry = (key, value) => fc.tuple(typeof key === 'string' ? fc.constant(key) : key, value);
const among = (...keys) => fc.constantFrom(...keys);

const anyType = entry('type', fc.oneof(among(...TYPES), fc.subarray(TYPES, { minLength: 1, maxLength: 3 })));
const listOf = (inner, maxLength) => fc.array(inner, { minLength: 1, maxLength });
const mapOf = (key, inner) => fc.dictionary(key, inner, { minKeys: 1, noNullPrototype: true });
const often = (arbitrary) => ({ weight: 4, arbitrary });

/** The keywords of one schema keep to one kind of value, since those are the ones that interact. */
const THEMES = {
  scalar: () => [
    often(anyType),
    entry('enum', fc.subarray(SCALARS, { minLength: 1, maxLength: 4 })),
    entry('const', scalar),
    entry(among('minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum'), among(0, 1, 1.5, 2, 3)),
    entry(among('minLength', 'maxLength'), small),
    entry('multipleOf', among(0.5, 1, 2, 3)),
    entry('pattern', among('^a', 'b$', '.*')),
  ],
  array: (inner) => [
    entry('type', fc.constant('array')),
    often(entry(among('items', 'contains'), inner)),
    entry('items', fc.constant(false)),
    entry('prefixItems', listOf(inner, 2)),
    entry(among('minItems', 'maxItems', 'minContains', 'maxContains'), small),
    entry('uniqueItems', fc.boolean()),
  ],
  object: (inner) => [
    entry('type', fc.constant('object')),
    often(entry('properties', mapOf(name, inner))),
    often(entry('required', names)),
    entry(among('additionalProperties', 'unevaluatedProperties'), fc.oneof(inner, fc.constant(false))),
    entry('patternProperties', mapOf(among('^x', 'a$'), inner)),
    entry('propertyNames', inner),
    entry(among('minProperties', 'maxProperties'), small),
    entry('dependentRequired', mapOf(name, names)),
  ],
};

/** A list of keywords and their values. */
function keywordsAt(depth, theme) {
  const own = fc.oneof(...THEMES[theme](theme === 'scalar' ? undefined : schemaAt(0, 'scalar'))).map((one) => [one]);
  if (depth === 0) return own;
  const sibling = schemaAt(depth - 1, theme);
  return fc.oneof(
    { weight: 8, arbitrary: own },
    often(fc.tuple(entry(among('allOf', 'anyOf', 'oneOf'), listOf(sibling, 3)))),
    fc.tuple(entry('not', sibling)),
    fc.tuple(entry('if', sibling), entry(among('then', 'else'), sibling)),
    fc.tuple(
      theme === 'array'
        ? entry('items', sibling)
        : entry(among('dependentSchemas', 'properties'), mapOf(name, sibling)),
    ),
  );
}

const schemaAt = (depth, theme) => listOf(keywordsAt(depth, theme), 3).map((lists) => Object.fromEntries(lists.flat()));

const byTheme = (make) => fc.oneof(...Object.keys(THEMES).flatMap((theme) => [make(1, theme), make(2, theme)]));

export const schema = byTheme(schemaAt);

/** Drops, adds or replaces a keyword somewhere in a schema, or drops or adds a member of a list. */
function edited(original, { place, action, pick, keywords, member }) {
  const copy = JSON.parse(JSON.stringify(original));
  const holders = [copy];
  for (const holder of holders) {
    for (const [keyword, inner] of Object.entries(holder)) {
      if (/^(allOf|anyOf|oneOf|prefixItems|properties|patternProperties|dependentSchemas)$/.test(keyword)) {
        holders.push(...Object.values(inner));
      } else if (typeof inner === 'object' && !/^(type|required|enum|const|dependentRequired)$/.test(keyword)) {
        holders.push(inner);
      }
    }
  }
  const holder = holders[place % holders.length];
  const list = holder.oneOf ?? holder.anyOf ?? holder.allOf;
  const keys = Object.keys(holder);
  if (action === 'drop') Reflect.deleteProperty(holder, keys[pick % keys.length]);
  else if (action === 'grow' && list) list.push(member);
  else if (action === 'shrink' && list?.length > 1) list.splice(pick % list.length, 1);
  else if (action === 'reword' && holder.anyOf && !holder.oneOf) {
    holder.oneOf = holder.anyOf;
    delete holder.anyOf;
  } else Object.assign(holder, Object.fromEntries(keywords));
  return copy;
}

export const relatedSchemas = byTheme((depth, theme) => {
  const edit = fc.record({
    place: fc.nat(),
    pick: fc.nat(),
    action: among('drop', 'drop', 'set', 'set', 'grow', 'shrink', 'reword'),
    keywords: fc.oneof(keywordsAt(1, theme), keywordsAt(0, 'scalar')),
    member: schemaAt(0, theme),
  });
  return fc.tuple(schemaAt(depth, theme), listOf(edit, 2), fc.boolean()).map(([original, edits, isReversed]) => {
    const pair = [original, edits.reduce(edited, original)];
    return isReversed ? pair.reverse() : pair;
  });
});

const holding = (inner) =>
  fc.oneof(
    scalar,
    fc.array(inner, { maxLength: 3 }),
    fc.dictionary(among(...NAMES, 'xb', 'z'), inner, { maxKeys: 3, noNullPrototype: true }),
  );

export const values = [
  ...new Set([
    ...SCALARS,
    ...fc.sample(holding(holding(scalar)), { seed: 1, numRuns: 900 }),
    ...fc.sample(holding(scalar), { seed: 2, numRuns: 900 }),
  ]),
];
