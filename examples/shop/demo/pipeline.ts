import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { print } from '../../../cli/terminal.js';

const TROTH = fileURLToPath(new URL('../../../cli/main.cjs', import.meta.url));

/** Runs `troth` as a release pipeline would, shows what it says, and throws when that is not the expected answer. */
export class Pipeline {
  constructor(
    private readonly brokerUrl: string,
    readonly folder: string,
  ) {}

  chapter(title: string): void {
    print(`\n== ${title}`, 'bold');
  }

  yes(command: string, ...mentions: string[]): Promise<void> {
    return this.run(command, 0, mentions);
  }

  no(command: string, ...mentions: string[]): Promise<void> {
    return this.run(command, 1, mentions);
  }

  private async run(command: string, expectedCode: number, mentions: string[]): Promise<void> {
    print(`\n$ troth ${command}`, 'cyan');
    // The user's own broker, filters and proxy have no part in the story.
    const inherited = Object.entries(process.env).filter(([name]) => !/^PACT_|_PROXY$/i.test(name));
    const env = { ...Object.fromEntries(inherited), PACT_BROKER_BASE_URL: this.brokerUrl };
    const child = spawn(process.execPath, [TROTH, ...command.split(' ')], { cwd: this.folder, env });
    const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
    const said = stdout + stderr;
    print(said.trimEnd().replace(/^(?=.)/gm, '  '));
    if (child.exitCode !== expectedCode)
      throw new Error(`That should have exited ${expectedCode}, not ${child.exitCode}.`);
    const missing = mentions.find((words) => !said.includes(words));
    if (missing !== undefined) throw new Error(`That should have mentioned "${missing}".`);
  }
}
