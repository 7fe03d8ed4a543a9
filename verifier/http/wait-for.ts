import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../contracts/input-error.js';
import { checkUrl } from '../check-options.js';
import { Fault } from '../fault.js';
import type { ProviderOptions } from '../options.js';
import { addressOf, under } from './address.js';
import type { ProviderClient } from './provider-client.js';

const PAUSE_MS = 200;
const LONGEST_TRY_MS = 5000;

/** A provider that never becomes ready was not tested, so that is an error and not a failed verification. */
export async function waitForProvider(client: ProviderClient, options: ProviderOptions): Promise<void> {
  const { waitFor, waitTimeoutMs = 60_000, providerBaseUrl } = options;
  const target = typeof waitFor === 'string' ? waitFor : '/';
  const isUrl = target.includes('://');
  const url = isUrl ? target : providerBaseUrl;
  if (url === undefined) throw new InputError('--wait-for needs a full URL, since there is no --provider-base-url.');
  checkUrl(url, '--wait-for');
  const to = addressOf(url);
  const path = isUrl ? to.path + to.search : under(to, encodeURI(target).replaceAll('%25', '%'));
  const request = { method: 'GET', path, headers: { ...options.headers }, body: undefined };

  const deadline = performance.now() + waitTimeoutMs;
  let last = '';
  for (let left = waitTimeoutMs; left > 0; left = Math.round(deadline - performance.now())) {
    try {
      const { status } = await client.send(to, request, Math.min(Math.max(left, PAUSE_MS), LONGEST_TRY_MS));
      if (waitFor === true || (status >= 200 && status < 300)) return;
      last = `${to.origin}${path} answered ${status}.`;
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      last = error.message.replace(/\. .*/, '.');
    }
    await sleep(PAUSE_MS);
  }
  throw new InputError(`The provider was not ready after ${waitTimeoutMs} ms. ${last} --wait-timeout sets this limit.`);
}
