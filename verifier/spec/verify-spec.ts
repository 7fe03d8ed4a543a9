import { loadSpecs } from '../../client/spec-files.js';
import { InputError } from '../../contracts/input-error.js';
import { checkProviderOptions } from '../check-options.js';
import { addressOf, withoutCredentials } from '../http/address.js';
import { ProviderClient } from '../http/provider-client.js';
import { waitForProvider } from '../http/wait-for.js';
import { Replayer } from '../replay/replayer.js';
import { rerunCommand } from '../rerun.js';
import type { VerificationProblem } from '../results.js';
import { isSafeMethod, patternOf } from '../select.js';
import type { Ask, OperationResult, SpecOptions, SpecResult } from './model.js';
import { destinationOf, publishSpec } from './publish-spec.js';
import { verifyOpenApi } from './verify-openapi.js';

/** Checks a running provider against its own OpenAPI document or GraphQL schema. */
export async function verifySpec(options: SpecOptions): Promise<SpecResult> {
  const { providerBaseUrl, allowUnsafeMethods, headers } = options;
  checkSpecOptions(options);
  if (providerBaseUrl === undefined) throw new InputError('--spec needs a provider. Give --provider-base-url URL.');
  const destination = options.publish ? destinationOf(options) : undefined;
  const filter = patternOf(options.filterDescription, '--filter-description');
  const places = options.spec.map(withoutCredentials);
  const source = places.join(', ');
  const [loaded, another] = await loadSpecs(options.spec);
  if (!loaded || another)
    throw new InputError(`${source} holds both an OpenAPI document and a GraphQL schema. Name one of them.`);

  const notices = new Set(loaded.spec.warnings);
  if (options.stateChangeUrl) notices.add('A spec names no provider states, so --state-change-url is not used.');
  const client = new ProviderClient(options);
  const replayer = new Replayer(client, options, notices);
  const sourceFlags = ['--spec', ...places, ...(allowUnsafeMethods ? ['--allow-unsafe-methods'] : [])];
  let [done, hasFailed] = [0, false];
  const ask: Ask = async (operation, label, perform) => {
    const heading = { description: `${operation}, ${label}`, providerStates: [], comments: [], pending: false };
    const interaction = await replayer.replay({
      heading: { ...heading, id: undefined, key: undefined, testName: undefined },
      pending: false,
      needsStates: false,
      perform,
      rerun: () => rerunCommand(sourceFlags, operation, undefined, options),
    });
    hasFailed ||= !interaction.success;
    options.onRequest?.({ source, interaction, done: ++done });
    return interaction;
  };
  const whySkipped = (name: string, method: string): string | undefined => {
    if (filter && !filter.test(name)) return 'it does not match the filter';
    if (hasFailed && options.exitOnFirstError) return 'the run stopped at an earlier failure';
    return allowUnsafeMethods || isSafeMethod(method)
      ? undefined
      : `${method} is only sent with --allow-unsafe-methods`;
  };

  let operations: OperationResult[];
  try {
    if (options.waitFor) await waitForProvider(client, options);
    const provider = addressOf(providerBaseUrl);
    operations = await (loaded.spec.kind === 'oas'
      ? verifyOpenApi({ document: loaded.spec.document, provider, headers, ask, whySkipped })
      : (await import('./verify-graphql.js')).verifyGraphQl(loaded.spec.schema, provider, ask, notices));
  } finally {
    client.close();
  }

  const passed = operations.every(({ interactions }) => interactions.every(({ success }) => success));
  const covered = operations.filter((each) => each.covered).length;
  const proven = passed && covered > 0 && covered === operations.length;
  const problems: VerificationProblem[] = [];
  if (passed && covered === 0) problems.push({ kind: 'nothing-verified', message: 'No operation was covered.' });
  let published = false;
  try {
    if (destination) published = await publishSpec(destination, loaded, proven, options, notices);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problems.push({ kind: 'publishing-failed', message: `The spec was not published. ${error.message}` });
  }
  return {
    success: passed && problems.length === 0,
    proven,
    published,
    source,
    operations,
    problems,
    notices: [...notices],
  };
}

function checkSpecOptions(options: SpecOptions): void {
  checkProviderOptions(options);
  if (options.readOnly && options.allowUnsafeMethods) {
    throw new InputError('--read-only and --allow-unsafe-methods exclude each other. Leave one out.');
  }
}
