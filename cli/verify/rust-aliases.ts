import { Option, type Command } from 'commander';
import { filled, repeated } from '../options.js';
import type { VerifyFlags } from './flags.js';

/** The Rust `pact verifier`'s names for what Troth calls otherwise. They work, but the help leaves them out. */
export interface RustAliases {
  readonly file?: string[];
  readonly dir?: string[];
  readonly url?: string[];
  readonly brokerUrl?: string;
  readonly user?: string;
  readonly password?: string;
  readonly token?: string;
  readonly providerName?: string;
  readonly providerVersion?: string;
  readonly hostname?: string;
  readonly port?: string;
  readonly transport?: string;
  readonly basePath?: string;
  readonly loglevel?: string;
  readonly colour?: boolean;
  readonly color?: boolean;
}

export function addRustAliases(command: Command): Command {
  const options = [
    ...['-f, --file <file>', '-d, --dir <dir>', '--url <url>'].map((name) => new Option(name).argParser(repeated)),
    ...['--broker-url <url>', '--provider-version <version>'].map((name) => new Option(name).argParser(filled)),
    ...['--user <name>', '--password <password>', '-t, --token <token>'].map((name) => new Option(name)),
    ...['-l, --loglevel <level>', '--no-colour', '--no-color'].map((name) => new Option(name)),
    new Option('-n, --provider-name <name>').env('PACT_PROVIDER_NAME'),
    new Option('--hostname <name>').env('PACT_PROVIDER_HOSTNAME'),
    new Option('--port <port>').env('PACT_PROVIDER_PORT'),
    new Option('--transport <scheme>').env('PACT_PROVIDER_TRANSPORT'),
    new Option('--base-path <path>').env('PACT_PROVIDER_BASE_PATH'),
  ];
  for (const option of options) command.addOption(option.hideHelp());
  return command;
}

/** The same flags under Troth's names alone. */
export function resolveAliases(flags: VerifyFlags): VerifyFlags {
  const { hostname, port, transport, basePath = '' } = flags;
  const origin = `${transport || 'http'}://${hostname || 'localhost'}${port ? `:${port}` : ''}`;
  const assembled = hostname || port ? origin + basePath.replace(/^(?=[^/])/, '/') : undefined;
  // Commander would take a variable that says "false" for a yes.
  const isOn = (variable: string): boolean => /^(true|1|yes|on)$/i.test(process.env[variable] ?? '');
  return {
    ...flags,
    pact: [flags.pact, flags.file, flags.dir, flags.url].flatMap((each) => each ?? []),
    brokerBaseUrl: flags.brokerUrl ?? flags.brokerBaseUrl,
    brokerUsername: flags.user ?? flags.brokerUsername,
    brokerPassword: flags.password ?? flags.brokerPassword,
    brokerToken: flags.token ?? flags.brokerToken,
    verbose: flags.verbose ?? ['debug', 'trace'].includes(flags.loglevel ?? ''),
    provider: flags.provider ?? (flags.providerName || undefined),
    providerAppVersion: flags.providerAppVersion ?? flags.providerVersion,
    providerBaseUrl: flags.providerBaseUrl ?? assembled,
    stateChangeTeardown: flags.stateChangeTeardown ?? isOn('PACT_PROVIDER_STATE_CHANGE_TEARDOWN'),
    stateChangeAsQuery: flags.stateChangeAsQuery ?? isOn('PACT_PROVIDER_STATE_CHANGE_AS_QUERY'),
    filterNoState: flags.filterNoState ?? isOn('PACT_PROVIDER_NO_STATE'),
  };
}
