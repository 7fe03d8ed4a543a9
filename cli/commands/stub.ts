import { once } from 'node:events';
import { Option } from 'commander';
import { oneLine } from '../../contracts/text.js';
import type { StubOptions } from '../../stub/options.js';
import type { StubRequest } from '../../stub/request-log.js';
import { addBrokerOptions, type BrokerOptions } from '../broker-options.js';
import type { CommandDefinition } from '../command.js';
import { examples, filled, outputOption, repeated, wholeNumber, type OutputOptions } from '../options.js';
import { print, printAside } from '../terminal.js';

interface Options extends BrokerOptions, OutputOptions, Omit<StubOptions, 'files' | 'broker' | 'corsOrigins'> {
  readonly corsOrigin?: string[];
}

const MAX_WARNINGS_SHOWN = 10;

export const definition: CommandDefinition = {
  errorExitCode: 2,
  define(command) {
    command
      .description('Serve pacts, an OpenAPI document or a GraphQL schema as a fake provider, until it is stopped.')
      .argument('[files...]', 'pacts, an OpenAPI document, a GraphQL schema, or folders of them')
      .option('--port <number>', 'the port to listen on; 0 takes any free one', wholeNumber, 8080)
      .option('--host <address>', 'the address to listen on', filled, '127.0.0.1')
      .option('--provider <name>', "take this provider's spec and pacts from the broker", filled)
      .option('--environment <name>', 'the provider as it is in this environment', filled)
      .option('--provider-app-version <version>', 'this version of the provider', filled)
      .option('--provider-branch <branch>', 'the latest version on this branch', filled)
      .addOption(
        new Option('--only <kind>', 'take only one kind of contract from the broker').choices(['pacts', 'spec']),
      )
      .option('--stateful', 'OpenAPI: remember what was created, changed and deleted')
      .option('--fixtures <file>', 'GraphQL: values by type and field, in JSON or YAML', filled)
      .option('--faults <file>', 'delays and failures to inflict, in JSON or YAML', filled)
      .option('--seed <text>', 'another seed gives other generated values', filled)
      .option(
        '--cors-origin <origin>',
        'let pages from this origin, or *, call the stub; localhost always may',
        repeated,
      )
      .addOption(outputOption());
    addBrokerOptions(command)
      .addHelpText(
        'after',
        examples(
          'troth stub pacts/web-orders.json --port 8080',
          'troth stub openapi.yaml --stateful --faults faults.yaml',
          'troth stub schema.graphql --fixtures fixtures.yaml',
          'troth stub --provider orders --environment production',
        ),
      )
      .action(stub);
  },
};

async function stub(files: string[], options: Options): Promise<void> {
  const { startStub } = await import('../../stub/start-stub.js');
  const { brokerBaseUrl: baseUrl, brokerUsername: username, brokerPassword: password, brokerToken: token } = options;
  const log = options.verbose ? (line: string): void => printAside(line, 'dim') : undefined;
  const asJson = options.output === 'json';
  const running = await startStub({
    ...options,
    files,
    broker: baseUrl ? { baseUrl, username, password, token, log } : undefined,
    corsOrigins: options.corsOrigin,
    // Headers and bodies may hold credentials, so they stay out of a CI log.
    onRequest: asJson ? ({ headers, body, query, ...rest }) => print(JSON.stringify(rest)) : printRequest,
  });
  const { url, warnings } = running;
  for (const warning of warnings.slice(-MAX_WARNINGS_SHOWN)) printAside(`Warning: ${oneLine(warning)}`, 'yellow');
  if (warnings.length > MAX_WARNINGS_SHOWN)
    printAside(`Warning: and ${warnings.length - MAX_WARNINGS_SHOWN} more.`, 'yellow');
  const stopped = Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
  print(asJson ? JSON.stringify({ url }) : `The stub is listening on ${url}. Press Ctrl+C to stop it.`);
  await stopped;
  await running.stop();
}

function printRequest({ method, path, status, answeredBy, problems, faults }: StubRequest): void {
  const struck = faults.length > 0 ? ` (fault: ${faults.join(', ')})` : '';
  const line = `${method} ${path} ${status ?? 'no reply'}  ${answeredBy ?? 'nothing matched'}${struck}`;
  print(oneLine(line), problems.length > 0 ? 'yellow' : undefined);
  for (const problem of problems) print(`  ${oneLine(problem)}`);
}
