import { expect } from 'vitest';
import { changesBetween, checksOf, readContract, readSpec, usageOf } from '../../../contracts/analysis/index.js';

const specOf = (spec) => readSpec(typeof spec === 'string' ? spec : JSON.stringify(spec), 'spec');

/** A consumer is GraphQL operations, or one interaction. It calls `POST /orders` and expects 200, unless it says otherwise. */
function contractOf(consumer) {
  if (typeof consumer === 'string') return readContract(consumer, 'operations');
  const { version = '3.0.0', request, response } = consumer;
  const interaction = {
    description: 'the call',
    type: version === '4.0' ? 'Synchronous/HTTP' : undefined,
    request: { method: 'POST', path: '/orders', ...request },
    response: { status: 200, ...response },
  };
  const pact = { interactions: [interaction], metadata: { pactSpecification: { version } } };
  return readContract(JSON.stringify(pact), 'pact');
}

/** A consumer whose replay passes on both versions, so that only the diff can stop the release. */
export const replayed = (consumer) => ({ ...consumer, isReplayed: true });

/** Holds the evidence for a release to its labels: whom it breaks under the policy `used`, and whom it spares. */
export async function expectRelease(live, candidate, { breaks = [], spares = [] }) {
  const [before, after] = [await specOf(live), await specOf(candidate)];
  const stored = JSON.parse(JSON.stringify(await changesBetween(before, after)));
  const breaking = stored.filter(({ severity }) => severity === 'breaking');

  async function fateOf(consumer) {
    const contract = await contractOf(consumer);
    const checkOn = async (spec) =>
      consumer.isReplayed ? { outcome: 'compatible' } : (await checksOf(contract, spec))[0];
    expect(await checkOn(before)).toMatchObject({ outcome: 'compatible' });
    const { outcome } = await checkOn(after);
    const isHit = Object.keys(await usageOf(contract, before, breaking)).length > 0;
    return isHit || outcome === 'incompatible' ? 'broken' : outcome === 'compatible' ? 'spared' : 'unknown';
  }

  expect({ breaks: await Promise.all(breaks.map(fateOf)), spares: await Promise.all(spares.map(fateOf)) }).toEqual({
    breaks: breaks.map(() => 'broken'),
    spares: spares.map(() => 'spared'),
  });
}
