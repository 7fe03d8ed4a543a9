import type { Command } from 'commander';

/** What each file in `commands/` exports as `definition`. The file's name is the command's. */
export interface CommandDefinition {
  /** For bad usage or input: 1 for the commands that `pact-broker` also has, and 2 for Troth's own. */
  readonly errorExitCode: 1 | 2;
  /** Adds the description, options and action. An action that answers "no" sets `process.exitCode`. */
  readonly define: (command: Command) => void;
}
