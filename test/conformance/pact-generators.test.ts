import { expect } from 'vitest';
import { generateRequest, generateResponse } from '../../contracts/pact/generators/generate.js';
import { textOf } from '../../contracts/pact/reading/parts.js';
import { seededRandom } from '../../contracts/random.js';
import { partIn } from './gherkin/matching-steps.js';
import { runFeature, type StepDefinition } from './gherkin/run-feature.js';

const uuid = '[a-f0-9]{8}(-[a-f0-9]{4}){3}-[a-f0-9]{12}';
const SHAPES = {
  integer: '\\d+',
  'decimal number': '\\d+\\.\\d+',
  'hexadecimal number': '[a-f0-9]{6}',
  'random string': '[A-Za-z0-9]{6}',
  'string from the regex': '\\d{1,8}',
  date: '2026-03-04',
  time: '05:06:07',
  'date-time': '2026-03-04T05:06:07\\.000Z',
  boolean: 'true|false',
  UUID: uuid,
  'simple UUID': '[a-f0-9]{32}',
  'lower-case-hyphenated UUID': uuid,
  'upper-case-hyphenated UUID': uuid.toUpperCase(),
  'URN UUID': `urn:uuid:${uuid}`,
};

function prepare(world, kind, given = {}) {
  const context = { stateValues: {}, now: new Date('2026-03-04T05:06:07Z'), random: seededRandom('suite'), ...given };
  world.generated = (kind === 'request' ? generateRequest : generateResponse)(world.part, context);
}

function valueAt({ generated }, place: string) {
  const [, fields, name] = /^(header|queryParameter)\[(.*)\]$/.exec(place) ?? [];
  if (fields) return generated[fields === 'header' ? 'headers' : 'query'].get(name).join();
  return textOf(place.startsWith('$.') ? generated.body.value[place.slice(2)] : generated[place]);
}

const steps: StepDefinition[] = [
  [/^a (request|response) configured/, (world, kind, { rows }) => (world.part = partIn(kind, rows[0]))],
  // The context alone decides which generators apply.
  [/^the generator test mode is set/, () => undefined],
  [/^the (request|response) is prepared for use$/, prepare],
  [
    /^the request is prepared for use with a "(\w+)" context/,
    (world, name, { cells }) => {
      const values = JSON.parse(cells[0][0]);
      prepare(world, 'request', name === 'mockServer' ? { mockServerUrl: values.href } : { stateValues: values });
    },
  ],
  [
    /^the body value for "(.*)" will have been replaced with an? "(.*)"$/,
    (world, place, shape) => expect(valueAt(world, place)).toMatch(new RegExp(`^(${SHAPES[shape]})$`)),
  ],
  [
    /"(.*)" will (?:have been replaced with|be set as) "(.*)"$/,
    (world, place, text) => expect(valueAt(world, place)).toBe(text),
  ],
  [/"(.*)" will not be "(.*)"$/, (world, place, text) => expect(valueAt(world, place)).not.toBe(text)],
  [
    /"(.*)" will match "(.*)"$/,
    (world, place, pattern) => expect(valueAt(world, place)).toMatch(new RegExp(`^${pattern}$`)),
  ],
];

runFeature('V3/generators.feature', steps);
runFeature('V3/http_generators.feature', steps);
runFeature('V4/generators.feature', steps);
