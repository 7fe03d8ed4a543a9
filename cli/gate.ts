import { InvalidArgumentError, type Command } from 'commander';
import type { BrokerClient } from '../client/broker-client.js';
import { pause } from '../client/retries.js';
import type { DeployQuestion, DeployVerdict } from '../client/verdict.js';
import { plural } from '../contracts/text.js';
import { addBrokerOptions, brokerFrom, type BrokerOptions } from './broker-options.js';
import { filled, outputOption, wholeNumber, type OutputOptions } from './options.js';
import { printVerdict } from './print-verdict.js';
import { reportFailure } from './run-command.js';
import { printAside, printJson } from './terminal.js';

export interface GateOptions extends BrokerOptions, OutputOptions {
  readonly retryWhileUnknown: number;
  readonly retryInterval: number;
  readonly dryRun?: boolean;
}

/** `can-i-deploy` and `can-i-merge` each have their own environment variables, which start with this. */
type Prefix = 'PACT_BROKER_CAN_I_DEPLOY' | 'PACT_BROKER_CAN_I_MERGE';

export function addGateOptions(command: Command, prefix: Prefix): Command {
  command
    .option(
      '--ignore <name>',
      `leave out this pacticipant, or with --version one version of it (env: ${prefix}_IGNORE, with commas between names)`,
      filled,
    )
    .option('--retry-while-unknown <times>', 'ask again this many times while a result is missing', wholeNumber, 0)
    .option('--retry-interval <seconds>', 'the pause before asking again', seconds, 10)
    .option('--dry-run', `show the answer, and exit 0 whatever it is (env: ${prefix}_DRY_RUN=true)`)
    .addOption(outputOption('table'));
  return addBrokerOptions(command);
}

export async function runGate(asked: DeployQuestion, options: GateOptions, prefix: Prefix): Promise<void> {
  const broker = brokerFrom(options);
  const isDryRun = options.dryRun === true || process.env[`${prefix}_DRY_RUN`] === 'true';
  const ignored = (process.env[`${prefix}_IGNORE`] ?? '').split(',').flatMap((name) => name.trim() || []);
  const question = { ...asked, ignore: [...(asked.ignore ?? []), ...ignored.map((pacticipant) => ({ pacticipant }))] };
  const codeForNo = isDryRun ? 0 : refusalExitCode(prefix);
  // However the process ends from here on, only a yes makes it a success.
  process.exitCode = codeForNo;
  try {
    const verdict = await awaitVerdict(
      broker,
      question,
      isDryRun ? 0 : options.retryWhileUnknown,
      options.retryInterval,
    );
    if (options.output === 'json') printJson(verdict.reply);
    else printVerdict(question, verdict);
    if (verdict.deployable) process.exitCode = 0;
  } catch (error) {
    reportFailure(error, codeForNo, options.output === 'json');
  }
  if (isDryRun) printAside('This is a dry run: it exits 0 whatever the answer.', 'yellow');
}

async function awaitVerdict(
  broker: BrokerClient,
  question: DeployQuestion,
  retries: number,
  interval: number,
): Promise<DeployVerdict> {
  let verdict = await broker.canIDeploy(question);
  for (let retry = 1; retry <= retries && verdict.unknown > 0; retry++) {
    printAside(
      `Waiting for ${plural(verdict.unknown, 'verification result')}. Asking again in ${interval} s (${retry} of ${retries}).`,
    );
    await pause(interval);
    verdict = await broker.canIDeploy(question);
  }
  return verdict;
}

/** A shell would read 0, and any multiple of 256, as a yes. */
function refusalExitCode(prefix: Prefix): number {
  const code = Number(process.env[`${prefix}_EXIT_CODE_BETA`]);
  return Number.isInteger(code) && code > 0 && code < 256 ? code : 1;
}

function seconds(value: string): number {
  if (!/^\d{0,5}\.?\d+$/.test(value) || Number(value) > 86_400)
    throw new InvalidArgumentError('Give a number of seconds, up to a day.');
  return Number(value);
}
