import { findFiles, readTextFile } from '../../client/files.js';
import { InputError } from '../../contracts/input-error.js';
import { isJsonObject } from '../../contracts/json.js';
import { pactFrom } from '../../contracts/pact/read.js';
import { readJson } from '../../contracts/read-json.js';
import type { VerifyOptions } from '../options.js';
import type { FoundPact } from './found-pact.js';

const PACT_KEYS = ['consumer', 'provider', 'interactions', 'messages'];

/** Reads every pact before any is replayed, so that bad input stops the run before it has changed the provider. */
export async function findPacts(options: VerifyOptions, notices: Set<string>): Promise<FoundPact[]> {
  const { pacts = [], provider, filterConsumers = [] } = options;
  const fromBroker = (): Promise<typeof import('./from-broker.js')> => import('./from-broker.js');
  const found = pacts.length === 0 ? await (await fromBroker()).askBroker(options) : [];
  for (const name of pacts) {
    const here = /^https?:\/\//i.test(name)
      ? [await (await fromBroker()).fetchNamedPact(name, options)]
      : findFiles([name], ['.json']).flatMap((file) => readPactFile(file, file === name, notices));
    if (here.length === 0 && pacts.length > 1) notices.add(`There are no pacts in ${name}.`);
    found.push(...here);
  }

  return [...new Map(found.map((each) => [each.source, each])).values()].filter(({ pact, source }) => {
    const isForAnother = provider !== undefined && pact.provider !== '' && pact.provider !== provider;
    if (isForAnother && pacts.includes(source)) {
      throw new InputError(
        `${source} is a pact with the provider "${pact.provider}", but --provider is "${provider}".`,
      );
    }
    if (isForAnother && pacts.length > 0) {
      notices.add(`${source} was passed over: its provider is "${pact.provider}".`);
      return false;
    }
    return filterConsumers.length === 0 || filterConsumers.includes(pact.consumer);
  });
}

/** A folder may hold other JSON files. One that is broken may have been a pact, so it is never passed over. */
function readPactFile(file: string, wasNamed: boolean, notices: Set<string>): FoundPact[] {
  const document = readJson(readTextFile(file), file);
  if (wasNamed || (isJsonObject(document) && PACT_KEYS.some((key) => key in document))) {
    return [{ pact: pactFrom(document, file), source: file, pending: false, notices: [] }];
  }
  notices.add(`${file} was passed over: it is not a pact.`);
  return [];
}
