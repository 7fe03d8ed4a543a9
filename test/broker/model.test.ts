import fc from 'fast-check';
import { expect, test } from 'vitest';
import { engines, testBroker } from '../support/broker.js';
import { canIDeploy, given, versionPath } from '../support/given.js';

const service = fc.constantFrom('a', 'b', 'c');
const version = fc.constantFrom('1', '2');
const step = (kind, weight, fields = {}) => ({
  weight,
  arbitrary: fc.record({ kind: fc.constant(kind), service, version, ...fields }),
});
const pick = fc.nat(100);
const steps = fc.array(
  fc.oneof(
    step('pact', 4, { provider: service, edition: fc.constantFrom('x', 'y') }),
    step('result', 10, { pick, success: fc.constantFrom(true, true, true, false) }),
    step('deploy', 4, { instance: fc.constantFrom(undefined, 'blue', 'green') }),
    step('release', 1),
    step('end', 1, { pick }),
    step('delete', 1),
  ),
  { minLength: 25, maxLength: 45 },
);

/** Keeps everything, and works each answer out from the start. */
class NaiveBroker {
  versions = new Set();
  pacts = [];
  results = [];
  live = [];

  verdict(name, number) {
    if (!this.versions.has(`${name} ${number}`)) return false;
    const liveOf = (other) => this.live.filter((each) => each.service === other).map((each) => each.version);
    const outcome = ({ consumer, provider, edition }, providerVersion) =>
      this.results.findLast((each) => each.key === [consumer, provider, edition, providerVersion].join())?.success;
    const outcomes = this.pacts.flatMap((pact) => {
      if (pact.provider === name) return liveOf(pact.consumer).includes(pact.version) ? [outcome(pact, number)] : [];
      if (pact.consumer !== name || pact.version !== number) return [];
      return liveOf(pact.provider).length === 0
        ? [undefined]
        : liveOf(pact.provider).map((each) => outcome(pact, each));
    });
    return outcomes.includes(undefined) ? null : !outcomes.includes(false);
  }
}

async function play(broker, model, place, { kind, service: name, version: number, ...step }) {
  const isOwn = (each) => (each.consumer ?? each.service) === name && each.version === number;
  const known = `${name} ${number}`;
  if (
    kind === 'pact' &&
    step.provider !== name &&
    !model.pacts.some((pact) => isOwn(pact) && pact.provider === step.provider)
  ) {
    await given(broker).pact(name, number, step.provider, { edition: step.edition });
    model.pacts.push({ consumer: name, version: number, provider: step.provider, edition: step.edition });
    model.versions.add(known);
  } else if (kind === 'result' && model.pacts.length > 0) {
    const { consumer, version: of, provider, edition } = model.pacts[step.pick % model.pacts.length];
    await given(broker).verified(provider, number, { of: [consumer, of], success: step.success });
    model.results.push({
      key: [consumer, provider, edition, number].join(),
      service: provider,
      version: number,
      success: step.success,
    });
    model.versions.add(`${provider} ${number}`);
  } else if (kind === 'deploy' || kind === 'release') {
    await broker.call('PUT', versionPath(name, number), {});
    const records = kind === 'deploy' ? 'deployed-versions' : 'released-versions';
    const { _links } = await broker.call('POST', `${versionPath(name, number)}/${records}/environment/${place.uuid}`, {
      applicationInstance: step.instance,
    });
    const slot = kind === 'deploy' ? `${name} on ${step.instance}` : `${known} released`;
    model.live = [
      ...model.live.filter((each) => each.slot !== slot),
      { service: name, version: number, slot, url: _links.self.href },
    ];
    model.versions.add(known);
  } else if (kind === 'end' && model.live.length > 0) {
    const [{ url }] = model.live.splice(step.pick % model.live.length, 1);
    await broker.call('PATCH', url, { currentlyDeployed: false, currentlySupported: false });
  } else if (kind === 'delete' && model.versions.delete(known)) {
    await broker.call('DELETE', versionPath(name, number));
    for (const list of ['pacts', 'results', 'live']) model[list] = model[list].filter((each) => !isOwn(each));
  }
}

test.each(engines)(
  'on %s, a version may go exactly when every live pair has a newest result that passed',
  async (engine) => {
    const broker = await testBroker(engine);
    const place = await broker.call('POST', '/environments', { name: 'production' });
    const seen = new Set();
    const agrees = fc.asyncProperty(steps, async (history) => {
      for (const name of ['a', 'b', 'c']) {
        await broker.send('DELETE', `/pacticipants/${name}`);
        await broker.call('POST', '/pacticipants', { name });
      }
      const model = new NaiveBroker();
      for (const each of history) {
        await play(broker, model, place, each);
        const { summary, reasons } = await canIDeploy(broker, each.service, each.version, 'production');
        expect(summary.deployable).toBe(model.verdict(each.service, each.version));
        expect(reasons.length === 0).toBe(summary.deployable === true);
        if (summary.success + summary.failed + summary.unknown > 0) seen.add(summary.deployable);
      }
    });
    await fc.assert(agrees, { seed: 20_261_221, numRuns: 15 });
    expect(seen).toEqual(new Set([true, false, null]));
  },
);
