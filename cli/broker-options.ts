import { Option, type Command } from 'commander';
import { BrokerClient } from '../client/broker-client.js';
import { InputError } from '../contracts/input-error.js';
import { printAside } from './terminal.js';

export interface BrokerOptions {
  readonly brokerBaseUrl?: string;
  readonly brokerUsername?: string;
  readonly brokerPassword?: string;
  readonly brokerToken?: string;
  readonly verbose?: boolean;
}

/** Adds the flags that name a broker and the credentials for it. They take `-b`, `-u`, `-p`, `-k` and `-v`, where free. */
export function addBrokerOptions(command: Command): Command {
  const flags = (short: string, long: string): string =>
    command.options.some((option) => option.short === short) ? long : `${short}, ${long}`;
  const options = [
    new Option(flags('-b', '--broker-base-url <url>'), "the broker's address").env('PACT_BROKER_BASE_URL'),
    new Option(flags('-u', '--broker-username <name>'), 'username for basic authentication').env(
      'PACT_BROKER_USERNAME',
    ),
    new Option(flags('-p', '--broker-password <password>'), 'password for basic authentication').env(
      'PACT_BROKER_PASSWORD',
    ),
    new Option(flags('-k', '--broker-token <token>'), 'bearer token').env('PACT_BROKER_TOKEN'),
    new Option(flags('-v', '--verbose'), 'show each request to the broker on standard error'),
  ];
  for (const option of options) command.addOption(option.helpGroup('Broker options:'));
  return command.hook('preAction', refuseTwoCredentials);
}

function refuseTwoCredentials(command: Command): void {
  if (['brokerUsername', 'brokerToken'].every((name) => command.getOptionValueSource(name) === 'cli')) {
    throw new InputError('Give --broker-token or --broker-username, not both.');
  }
}

export function brokerFrom(options: BrokerOptions): BrokerClient {
  const { brokerBaseUrl: baseUrl, brokerUsername: username, brokerPassword: password, brokerToken: token } = options;
  if (!baseUrl) throw new InputError('No broker is named. Give --broker-base-url URL, or set PACT_BROKER_BASE_URL.');
  const log = options.verbose ? (line: string): void => printAside(line, 'dim') : undefined;
  return new BrokerClient({ baseUrl, username, password, token, log });
}
