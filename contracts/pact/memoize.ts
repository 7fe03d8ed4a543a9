const MAX_ENTRIES = 2000;
const MAX_KEY_LENGTH = 4096;

/** A pact repeats its selectors, patterns and formats, so each is compiled once. The bounds keep a server's memory flat. */
export function memoize<T extends object | string>(compile: (text: string) => T): (text: string) => T {
  const compiled = new Map<string, T>();
  return (text) => {
    let result = compiled.get(text);
    if (result === undefined) {
      result = compile(text);
      if (compiled.size >= MAX_ENTRIES) compiled.clear();
      if (text.length <= MAX_KEY_LENGTH) compiled.set(text, result);
    }
    return result;
  };
}
