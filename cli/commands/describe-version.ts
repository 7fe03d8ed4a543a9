import { brokerPath } from '../../client/broker-path.js';
import { listAt, textAt } from '../../client/reply-fields.js';
import { addBrokerOptions, brokerFrom, type BrokerOptions } from '../broker-options.js';
import type { CommandDefinition } from '../command.js';
import { examples, filled, outputOption, type OutputOptions } from '../options.js';
import { printReply, table } from '../print-reply.js';
import { print } from '../terminal.js';

interface Options extends BrokerOptions {
  readonly pacticipant: string;
  readonly version?: string;
  readonly latest?: string | true;
  readonly output: OutputOptions['output'] | 'id';
}

export const definition: CommandDefinition = {
  errorExitCode: 1,
  define(command) {
    command
      .requiredOption('-a, --pacticipant <name>', "the application's name", filled)
      .option('-e, --version <version>', 'this version', filled)
      .option('-l, --latest [tag]', 'its latest version, or its latest with this tag', filled)
      .addOption(outputOption('table').choices(['text', 'table', 'json', 'id']));
    addBrokerOptions(command);
    command
      .description('Show a version, or else the latest one.')
      .addHelpText(
        'after',
        examples(
          'troth describe-version --pacticipant orders --latest prod',
          'troth describe-version --pacticipant orders --output id',
        ),
      )
      .action(async (options: Options) => {
        const reply = await brokerFrom(options).request(
          'GET',
          brokerPath`/pacticipants/${options.pacticipant}` + versionPath(options),
        );
        const { output } = options;
        const number = textAt(reply, 'number');
        const tags = listAt(reply, '_embedded', 'tags').map((tag) => textAt(tag, 'name'));
        if (output === 'id') print(number);
        else printReply({ output }, reply, table(['NUMBER', 'TAGS'], [[number, tags.join(' ')]]));
      });
  },
};

function versionPath({ version, latest }: Options): string {
  if (version !== undefined) return brokerPath`/versions/${version}`;
  // `pact-broker` reads `--latest latest` as a bare `--latest`.
  return typeof latest === 'string' && latest !== 'latest' ? brokerPath`/latest-version/${latest}` : '/latest-version';
}
