import { InvalidArgumentError, Option, type Command } from 'commander';
import { addBrokerOptions, type BrokerOptions } from '../broker-options.js';
import { filled, outputOption, repeated, type OutputOptions } from '../options.js';
import { addRustAliases, type RustAliases } from './rust-aliases.js';

export interface VerifyFlags extends BrokerOptions, OutputOptions, RustAliases {
  readonly pact?: string[];
  readonly provider?: string;
  readonly owed?: boolean;
  readonly consumerVersionSelectors?: string[];
  readonly consumerVersionTags?: string[];
  readonly enablePending?: boolean;
  readonly includeWipPactsSince?: string;
  readonly webhookCallbackUrl?: string;
  readonly ignoreNoPactsError?: boolean;

  readonly spec?: string[];
  readonly allowUnsafeMethods?: boolean;

  readonly providerBaseUrl?: string;
  readonly messageUrl?: string;
  readonly header?: string[];
  readonly disableSslVerification?: boolean;
  readonly waitFor?: string | true;
  readonly waitTimeout?: number;
  readonly requestTimeout?: number;
  readonly maxResponseTime?: number;
  readonly retries?: number;
  readonly concurrency?: number;

  readonly stateChangeUrl?: string;
  readonly stateChangeTeardown?: boolean;
  readonly stateChangeAsQuery?: boolean;

  readonly filterDescription?: string;
  readonly filterState?: string;
  readonly filterNoState?: boolean;
  readonly filterConsumer?: string[];
  readonly lastFailed?: boolean;
  readonly readOnly?: boolean;
  readonly exitOnFirstError?: boolean;

  readonly publish?: boolean;
  readonly providerAppVersion?: string;
  readonly providerBranch?: string;
  readonly providerTags?: string[];
  readonly buildUrl?: string;

  readonly json?: string;
  readonly junit?: string;
  readonly markdown?: string;
}

const flag = (name: string, help: string): Option => new Option(name, help);
const text = (name: string, help: string): Option => flag(name, help).argParser(filled);
const list = (name: string, help: string): Option => flag(name, help).argParser(repeated);
const number = (name: string, help: string): Option => flag(name, help).argParser(wholeNumber);
const commaList = (name: string, help: string): Option => flag(name, help).argParser(commaSeparated);

function commaSeparated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...value.split(',').map((each) => filled(each.trim()))];
}

function wholeNumber(value: string): number {
  if (/^\d+$/.test(value.trim())) return Number(value);
  throw new InvalidArgumentError('It must be a whole number.');
}

const groups = (): Record<string, Option[]> => ({
  'What to verify:': [
    list('--pact <file-dir-or-url...>', 'pacts to replay'),
    text('--provider <name>', "without --pact, replay this provider's pacts in the broker"),
    flag('--owed', 'only the pacts for which --provider-app-version owes a result'),
    list('--consumer-version-selectors <json>', 'such as \'{"mainBranch":true}\'; may be repeated'),
    commaList('--consumer-version-tags <tags>', 'the latest pact with each of these tags'),
    flag('--enable-pending', 'a pact that this provider branch has never passed does not fail the run'),
    text('--include-wip-pacts-since <date>', 'also replay work-in-progress pacts, which do not fail the run'),
    flag('--webhook-callback-url <url>', 'only the pact that a webhook named').env('PACT_WEBHOOK_CALLBACK_URL'),
    flag('--ignore-no-pacts-error', 'do not fail when there are no pacts'),
    list('--spec <file-or-dir...>', 'check the provider against its OpenAPI document or GraphQL schema'),
    flag('--allow-unsafe-methods', 'with --spec, also send POST, PUT, PATCH and DELETE'),
  ],
  'The provider:': [
    text('--provider-base-url <url>', 'where it runs'),
    text('--message-url <url>', 'where it produces messages (default: its base URL)'),
    list('-H, --header <name=value>', 'add a header to every request; may be repeated'),
    flag('--disable-ssl-verification', 'accept any certificate from it'),
    text('--wait-for [path-or-url]', 'first wait until it answers, or until this answers 2xx'),
    number('--wait-timeout <ms>', 'how long to wait (default: 60000)'),
    number('--request-timeout <ms>', 'limit for each request (default: 10000)').env('PACT_PROVIDER_REQUEST_TIMEOUT'),
    number('--max-response-time <ms>', 'fail a reply that takes longer'),
    number('--retries <count>', 'how often to try again after a connection fault (default: 2)'),
    number('--concurrency <count>', 'interactions without a provider state to run at once (default: 1)'),
  ],
  'Provider states:': [
    flag('-s, --state-change-url <url>', 'where to post each state').env('PACT_PROVIDER_STATE_CHANGE_URL'),
    flag('--state-change-teardown', 'also post there after each interaction'),
    flag('--state-change-as-query', 'send the state in the query, not in the body'),
  ],
  'Running a part:': [
    flag('--filter-description <regex>', 'only these interactions; never published').env('PACT_DESCRIPTION'),
    flag('--filter-state <regex>', 'only interactions with such a state; never published').env('PACT_PROVIDER_STATE'),
    flag('--filter-no-state', 'only interactions without a state; never published'),
    list('-c, --filter-consumer <name>', "only this consumer's pacts; may be repeated"),
    flag('--last-failed', 'only what failed in the --json report; never published'),
    flag('--read-only', 'send only safe methods and set no state; never published'),
    flag('--exit-on-first-error', 'stop at the first failure'),
  ],
  'Publishing:': [
    flag('--publish', 'send the results to the broker'),
    text('--provider-app-version <version>', 'the version under test'),
    text('--provider-branch <branch>', 'its branch'),
    commaList('--provider-tags <tags>', 'its tags'),
    text('--build-url <url>', 'the build that ran this'),
  ],
  'Reports:': [
    outputOption(),
    flag('-j, --json <file>', 'write the result as JSON').env('PACT_VERIFIER_JSON_REPORT'),
    flag('-x, --junit <file>', 'write it as JUnit XML').env('PACT_VERIFIER_JUNIT_REPORT'),
    text('--markdown <file>', 'write a summary in Markdown, as for $GITHUB_STEP_SUMMARY'),
  ],
});

export function addVerifyFlags(command: Command): Command {
  for (const [heading, options] of Object.entries(groups())) {
    for (const option of options) command.addOption(option.helpGroup(heading));
  }
  return addRustAliases(addBrokerOptions(command));
}
