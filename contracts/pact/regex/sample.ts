import { integerBetween, pick, type Random } from '../../random.js';
import { memoize } from '../memoize.js';
import { compileRegex } from './compile.js';
import type { RegexNode } from './syntax.js';
import { withinTimeLimit } from './time-limit.js';

const MAX_NODES = 100_000;
const ATTEMPTS = 30;

/** A text that the pattern matches, with up to `spread` optional repeats. Undefined when none was found. */
export function sampleOfRegex(pattern: string, random: Random, spread = 8): string | undefined {
  const regex = compileRegex(pattern);
  if (typeof regex === 'string') return undefined;
  let nodes = 0;
  const captures = new Map<number, string>();
  const write = (node: RegexNode | undefined): string => {
    if (!node || ++nodes > MAX_NODES) return '';
    switch (node.kind) {
      case 'character':
        return node.sample ?? pick(membersOf(node.source), random) ?? '';
      case 'sequence':
        return node.items.map(write).join('');
      case 'choice':
        return write(pick(node.items, random));
      case 'repeat': {
        const length = integerBetween(node.min, Math.min(node.max, node.min + spread), random);
        return Array.from({ length: Math.min(length, MAX_NODES - nodes) }, () => write(node.item)).join('');
      }
      case 'capture':
        return captures.set(node.group, write(node.item)).get(node.group) ?? '';
      case 'atomic':
        return write(node.item);
      case 'backreference':
        return captures.get(node.group) ?? '';
      default:
        return '';
    }
  };
  // Lookarounds and anchors are not written for, so a candidate may miss.
  const search = (): string | undefined => {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      nodes = 0;
      const text = write(regex.syntax);
      if (regex.exec(text)) return text;
    }
    return undefined;
  };
  return withinTimeLimit(1000, search, () => undefined);
}

/** Letters and digits where the class has them, since they are safe in a path or a header. */
const membersOf = memoize((source: string): string[] => {
  const member = new RegExp(source, 'v');
  const within = (start: number, end: number): string[] =>
    Array.from({ length: end - start }, (_, at) => String.fromCharCode(start + at)).filter((each) => member.test(each));
  const printable = within(0x20, 0x7f);
  const plain = printable.filter((character) => /[A-Za-z\d]/.test(character));
  return [plain, printable].find((members) => members.length > 0) ?? within(0, 0xd800);
});
