import type { CommandDefinition } from '../command.js';
import { examples } from '../options.js';
import { addVerifyFlags, type VerifyFlags } from '../verify/flags.js';

export const definition: CommandDefinition = {
  errorExitCode: 2,
  define(command) {
    addVerifyFlags(command)
      .summary('replay pacts against a running provider, or check it against its own spec')
      .description(
        'Replay pacts against a running provider, or check it against its own spec.\n' +
          'Exits 0 when it holds, 1 when it does not, and 2 when the run cannot start or its result cannot be published.',
      )
      .addHelpText(
        'after',
        examples(
          'troth verify --pact pacts/ --provider-base-url http://localhost:8080',
          'troth verify --provider orders --provider-app-version 1.4.0 --provider-branch main --publish --provider-base-url http://localhost:8080',
          'troth verify --provider orders --provider-app-version 1.3.0 --owed --publish --provider-base-url http://localhost:8080',
          'troth verify --spec openapi.yaml --provider-base-url http://localhost:8080',
        ),
      )
      .action(async (flags: VerifyFlags) => {
        const { run } = await (flags.spec ? import('../verify/run-spec.js') : import('../verify/run-pacts.js'));
        process.exitCode = await run(flags);
      });
  },
};
