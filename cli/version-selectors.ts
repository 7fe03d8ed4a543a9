import type { Command } from 'commander';
import { isBareName, type VersionSelector } from '../client/verdict.js';
import { InputError } from '../contracts/input-error.js';
import { filled } from './options.js';

export interface Selection {
  readonly versions: VersionSelector[];
  readonly ignore: VersionSelector[];
}

/** What each flag says of the `--pacticipant` or `--ignore` before it. */
const refinements: Record<string, (value?: string) => Partial<VersionSelector>> = {
  version: (version) => ({ version }),
  latest: (tag) => ({ latest: true, ...(tag !== undefined && { tag }) }),
  branch: (branch) => ({ branch, latest: true }),
  'main-branch': () => ({ mainBranch: true, latest: true }),
  all: (tag) => ({ tag }),
};

/** Adds `--pacticipant` and `--version`. The result fills as the words are parsed, since their order is their meaning. */
export function addVersionSelectors(command: Command): Selection {
  const selection: Selection = { versions: [], ignore: [] };
  let current = selection.versions;
  command
    .requiredOption('-a, --pacticipant <name>', 'an application to ask about; give it once for each', filled)
    .option('-e, --version <version>', 'the version of the pacticipant before it', filled);

  for (const [flag, list] of [
    ['pacticipant', selection.versions],
    ['ignore', selection.ignore],
  ] as const) {
    command.on(`option:${flag}`, (pacticipant: string) => {
      current = list;
      list.push({ pacticipant });
    });
  }
  for (const [flag, refine] of Object.entries(refinements)) {
    command.on(`option:${flag}`, (value?: string | null) => {
      current.push(refined(current.pop(), flag, refine(value ?? undefined)));
    });
  }
  return selection;
}

export function addLatestOptions(command: Command): Command {
  return command
    .option('-l, --latest [tag]', 'its latest version, or its latest with this tag', filled)
    .option('--branch <branch>', 'its latest version on this branch', filled)
    .option('--main-branch', 'its latest version on its main branch')
    .option('--all <tag>', 'all its versions with this tag', filled);
}

export function requireVersions({ versions }: Selection): VersionSelector[] {
  const bare = versions.find(isBareName);
  if (!bare) return versions;
  throw new InputError(`No version of ${bare.pacticipant} is named. Put --version VERSION after its --pacticipant.`);
}

function refined(selector: VersionSelector | undefined, flag: string, more: Partial<VersionSelector>): VersionSelector {
  if (!selector) throw new InputError(`--${flag} must come after the --pacticipant that it belongs to.`);
  if (
    (['version', 'branch', 'tag'] as const).some((key) => key in selector && key in more && selector[key] !== more[key])
  ) {
    throw new InputError(`--${flag} names a second version of ${selector.pacticipant}. Put --pacticipant before each.`);
  }
  return { ...selector, ...more };
}
