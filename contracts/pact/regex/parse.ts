import { literalSource, takeClass, takeClassEscape, takeLiteral } from './characters.js';
import { Cursor } from './cursor.js';
import type { RegexNode } from './syntax.js';

const ANCHORS = new Map(
  Object.entries({ '\\A': '^', '\\G': '^', '\\z': '$', '\\Z': '(?=\\n?$)', '\\b': '\\b', '\\B': '\\B' }),
);

/** Reads a pattern as Java, Ruby, Rust, Python or JavaScript wrote it. Throws a `SyntaxError`. */
export function parseRegex(pattern: string): RegexNode {
  return new Parser(new Cursor(pattern.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, quote))).whole();
}

function quote(whole: string, quoted: string | undefined): string {
  return quoted === undefined ? whole : quoted.replace(/[^A-Za-z\d]/gu, '\\$&');
}

class Parser {
  private flags = '';
  /** The name of each capture, by its number less one. */
  private readonly groups: (string | undefined)[] = [];

  constructor(private readonly cursor: Cursor) {}

  whole(): RegexNode {
    const node = this.choice();
    this.cursor.expect(/$/y, 'a "("');
    return node;
  }

  private choice(): RegexNode {
    const items = [this.sequence()];
    while (this.cursor.take(/\|/y)) items.push(this.sequence());
    return { kind: 'choice', items };
  }

  private sequence(): RegexNode {
    const items: RegexNode[] = [];
    while (this.skipWhatMatchesNothing() && !this.cursor.take(/(?=[|)])/y)) items.push(this.repeated(this.atom()));
    return { kind: 'sequence', items };
  }

  /** Passes comments and `(?i)`. False at the end of the pattern. */
  private skipWhatMatchesNothing(): boolean {
    for (;;) {
      const flags = this.cursor.take(/\(\?([imsxuU]*)(?:-([imsxuU]+))?\)/y);
      if (flags) this.setFlags(flags);
      else if (!this.cursor.take(this.flags.includes('x') ? /\s+|#.*|\(\?#[^)]*\)/y : /\(\?#[^)]*\)/y)) break;
    }
    return !this.cursor.done;
  }

  private setFlags([, on = '', off = '']: RegExpExecArray): void {
    this.flags = (this.flags + on).replace(/./g, (flag) => (off.includes(flag) ? '' : flag));
  }

  private repeated(item: RegexNode): RegexNode {
    if (this.flags.includes('x')) this.cursor.take(/\s+/y);
    const match = this.cursor.take(/(?:([*+?])|\{(?=,?\d)(\d*)(,?)(\d*)\})([?+]?)/y);
    if (!match) return item;
    const [, sign, least, comma, most, manner] = match;
    const min = sign ? Number(sign === '+') : Number(least);
    const max = sign === '?' ? 1 : sign || (comma && !most) ? Infinity : Number(most || least);
    const repeat: RegexNode = { kind: 'repeat', item, min, max, lazy: manner === '?' };
    return manner === '+' ? { kind: 'atomic', item: repeat } : repeat;
  }

  private atom(): RegexNode {
    const { cursor, flags } = this;
    if (cursor.take(/\(/y)) return this.group();
    if (cursor.take(/\[/y)) return { kind: 'character', source: takeClass(cursor, flags.includes('i')) };
    if (cursor.take(/\./y)) return { kind: 'character', source: flags.includes('s') ? '[\\s\\S]' : '[^\\n]' };
    if (cursor.take(/\^/y)) return { kind: 'anchor', source: flags.includes('m') ? '(?<=^|\\n)' : '^' };
    if (cursor.take(/\$/y)) return { kind: 'anchor', source: flags.includes('m') ? '(?=\\n|$)' : '(?=\\n?$)' };
    if (cursor.take(/\\R/y)) return parseRegex('\\r\\n|[\\n-\\r\\x85\\u2028\\u2029]');
    if (cursor.take(/[*+?]/y)) throw new SyntaxError('a quantifier has nothing to repeat');
    const anchor = ANCHORS.get(cursor.take(/\\[AGzZbB]/y)?.[0] ?? '');
    if (anchor) return { kind: 'anchor', source: anchor };
    const reference = cursor.take(/\\([1-9])|\\k<(\w+)>/y);
    if (reference)
      return { kind: 'backreference', group: Number(reference[1] ?? this.groups.indexOf(reference[2]) + 1) };
    const many = takeClassEscape(cursor);
    if (many !== undefined) return { kind: 'character', source: many };
    const sample = takeLiteral(cursor);
    return { kind: 'character', source: literalSource(sample, flags.includes('i')), sample };
  }

  private group(): RegexNode {
    const outerFlags = this.flags;
    const opening = this.cursor.take(/\?(<?[=!]|>)/y)?.[0];
    const scoped = opening ? null : this.cursor.take(/\?([imsxuU]*)(?:-([imsxuU]+))?:/y);
    if (scoped) this.setFlags(scoped);
    const group = opening || scoped ? 0 : this.groups.push(this.cursor.take(/\?P?<(\w+)>/y)?.[1]);
    const item = this.choice();
    this.cursor.expect(/\)/y, 'a ")"');
    this.flags = outerFlags;
    if (opening) return opening === '?>' ? { kind: 'atomic', item } : { kind: 'lookaround', item, opening };
    return scoped ? item : { kind: 'capture', item, group };
  }
}
