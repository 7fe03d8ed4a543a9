/** Reads a text from left to right with sticky patterns. */
export class Cursor {
  private at = 0;

  constructor(private readonly text: string) {}

  get done(): boolean {
    return this.at >= this.text.length;
  }

  take(sticky: RegExp): RegExpExecArray | null {
    sticky.lastIndex = this.at;
    const match = sticky.exec(this.text);
    if (match) this.at = sticky.lastIndex;
    return match;
  }

  expect(sticky: RegExp, what: string): RegExpExecArray {
    const match = this.take(sticky);
    if (!match) throw new SyntaxError(`${what} is missing at character ${this.at + 1}`);
    return match;
  }
}
