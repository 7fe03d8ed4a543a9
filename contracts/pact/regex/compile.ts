import { messageOf } from '../../input-error.js';
import { memoize } from '../memoize.js';
import { parseRegex } from './parse.js';
import { pathsThrough, writeRegex, type RegexNode } from './syntax.js';
import { announceRegex } from './time-limit.js';

export interface CompiledRegex {
  readonly syntax: RegexNode;
  /** Matches the whole text. Call it inside `withinTimeLimit`. Captures are named `group1`, `group2` and so on. */
  readonly exec: (text: string) => RegExpExecArray | null;
}

/** A string says why the pattern cannot be read. */
export const compileRegex = memoize((pattern: string): CompiledRegex | string => {
  try {
    const syntax = parseRegex(pattern);
    const regex = new RegExp(`^${writeRegex(syntax)}$`, 'v');
    const stepsByMagnitude: number[] = [];
    const exec = (text: string): RegExpExecArray | null => {
      const magnitude = 32 - Math.clz32(text.length);
      announceRegex(pattern, (stepsByMagnitude[magnitude] ??= pathsThrough(syntax, 2 ** magnitude) * 2 ** magnitude));
      return regex.exec(text);
    };
    return { syntax, exec };
  } catch (error) {
    return messageOf(error).replace(/^Invalid regular expression: .*: /s, '');
  }
});
