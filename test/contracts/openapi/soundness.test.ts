import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { usageOfChanges } from '../../../contracts/openapi/usage.js';
import { relatedSchemas, schema, values } from './arbitrary-schemas.js';
import { accepting, diff, pactOf, read, returning } from './documents.js';

const SEED = 20;
const RUNS = 400;
const ajv = new Ajv2020({ strict: false, validateSchema: false, code: { optimize: false } });

/** The diff takes it that nobody sent a field before the document declared it. */
function holdsNewField(value, changes) {
  const added = changes.filter(({ rule }) => /^request-(optional|required)-added$/.test(rule));
  return added.some(({ target }) => JSON.stringify(value).includes(`"${target.steps.at(-1).name}":`));
}

test.each([
  ['request', accepting, ([before, after]) => [before, after]],
  ['response', returning, ([before, after]) => [after, before]],
])('when a changed %s schema is called safe, ajv finds no value that it breaks', async (_side, documentOf, rolesOf) => {
  let calledSafe = 0;
  const property = fc.asyncProperty(relatedSchemas, async (pair) => {
    const changes = await diff(documentOf(pair[0]), documentOf(pair[1]));
    if (changes.some(({ severity }) => severity !== 'safe')) return;
    calledSafe += 1;
    const [gives, takes] = rolesOf(pair).map((one) => ajv.compile(one));
    expect(values.find((value) => gives(value) && !takes(value) && !holdsNewField(value, changes))).toBeUndefined();
  });
  await fc.assert(property, { seed: SEED, numRuns: RUNS });
  expect(calledSafe).toBeGreaterThan(RUNS / 3);
});

test('a request that the new schema refuses is hit by a change that is not safe', async () => {
  let refusals = 0;
  const property = fc.asyncProperty(relatedSchemas, async (pair) => {
    const [before, after] = pair.map((one) => accepting(one));
    const changes = await diff(before, after);
    const [accepted, accepts] = pair.map((one) => ajv.compile(one));
    const refused = values.filter(
      (value) => value !== '' && accepted(value) && !accepts(value) && !holdsNewField(value, changes),
    );
    const bodies = new Map(refused.slice(0, 40).map((body) => [JSON.stringify(body), { request: { body } }]));
    refusals += bodies.size;
    const harmful = changes.filter(({ severity }) => severity !== 'safe');
    const hit = Object.values(usageOfChanges(pactOf(Object.fromEntries(bodies)), read(before), harmful)).flat();
    expect([...bodies.keys()].filter((body) => !hit.includes(body))).toEqual([]);
  });
  await fc.assert(property, { seed: SEED, numRuns: RUNS });
  expect(refusals).toBeGreaterThan(RUNS);
});

test('a document diffed with itself gives nothing', async () => {
  const property = fc.asyncProperty(schema, async (one) => {
    expect(await diff(accepting(one), accepting(one))).toEqual([]);
    expect(await diff(returning(one), returning(one))).toEqual([]);
  });
  await fc.assert(property, { seed: SEED, numRuns: 100 });
});

test('a schema diffed with itself inside an allOf gives nothing', async () => {
  const property = fc.asyncProperty(schema, async (one) => {
    expect(await diff(accepting(one), accepting({ allOf: [one] }))).toEqual([]);
    expect(await diff(returning(one), returning({ allOf: [one] }))).toEqual([]);
  });
  await fc.assert(property, { seed: SEED, numRuns: 200 });
});
