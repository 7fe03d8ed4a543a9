import { createRequire } from 'node:module';

export function packageVersion(): string {
  const read: (name: string) => { version: string } = createRequire(import.meta.url);
  return read('troth/package.json').version;
}
