import type { DeploymentPlan } from '../../client/deployment-plan.js';
import { plural } from '../../contracts/text.js';
import { addBrokerOptions, brokerFrom, type BrokerOptions } from '../broker-options.js';
import type { CommandDefinition } from '../command.js';
import { examples, filled, outputOption, type OutputOptions } from '../options.js';
import { printReasons } from '../print-verdict.js';
import { print, printJson } from '../terminal.js';
import { addVersionSelectors, requireVersions } from '../version-selectors.js';

interface Options extends BrokerOptions, OutputOptions {
  readonly toEnvironment: string;
}

export const definition: CommandDefinition = {
  errorExitCode: 2,
  define(command) {
    const selection = addVersionSelectors(command);
    command
      .requiredOption('--to-environment <name>', 'the environment that they are going to', filled)
      .addOption(outputOption());
    addBrokerOptions(command);
    command
      .description(
        'Find the order in which to deploy several versions so that nothing breaks after any step. Exits 0 when there is one, 1 when there is none, and 2 for an error.',
      )
      .addHelpText(
        'after',
        examples(
          'troth plan --pacticipant web --version 2.0.0 --pacticipant orders --version 3.1.0 --to-environment production',
        ),
      )
      .action(async (options: Options) => {
        const { toEnvironment } = options;
        const versions = requireVersions(selection).map(({ pacticipant, version = '' }) => ({ pacticipant, version }));
        const plan = await brokerFrom(options).planDeployment({ versions, toEnvironment });
        if (!plan.possible) process.exitCode = 1;
        if (options.output === 'json') printJson(plan.reply);
        else if (plan.possible) printSteps(plan, toEnvironment);
        else {
          print(`No: there is no safe order in which to deploy these to ${toEnvironment}.`, 'red');
          printReasons(plan.blockers);
        }
      });
  },
};

function printSteps({ steps }: DeploymentPlan, environment: string): void {
  print(`Yes: deploy to ${environment} in ${plural(steps.length, 'step')}.\n`, 'green');
  for (const [index, { deploy }] of steps.entries()) {
    const versions = deploy.map(({ pacticipant, version }) => `${pacticipant} ${version}`).join(' and ');
    print(`  ${index + 1}. ${versions}${deploy.length > 1 ? ', together: no order of them is safe' : ''}`);
  }
}
