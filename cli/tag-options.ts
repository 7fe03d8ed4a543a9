import type { Command } from 'commander';
import { detectBranch } from '../client/detect-version.js';
import { InputError } from '../contracts/input-error.js';
import { repeated } from './options.js';

export interface TagOptions {
  readonly tag?: readonly string[];
  readonly tagWithGitBranch?: boolean;
}

export function addTagOptions(command: Command): Command {
  return command
    .option('-t, --tag <tag...>', 'a tag for the version; may be given several times', repeated)
    .option('-g, --tag-with-git-branch', 'also tag it with the name of the branch being built');
}

export function tagsFrom({ tag = [], tagWithGitBranch }: TagOptions): string[] {
  const branch = tagWithGitBranch ? [requireBranch('--tag')] : [];
  return [...new Set([...tag.map((each) => each.trim()), ...branch])];
}

export function requireBranch(flag: string): string {
  const branch = detectBranch();
  if (branch !== undefined) return branch;
  throw new InputError(`Neither the CI system nor git names the branch being built. Give it with ${flag}.`);
}
