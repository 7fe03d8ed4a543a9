import { fileURLToPath } from 'node:url';

/** A file of the shop. Documents are not compiled, so code that runs from `dist/` finds them beside its source. */
export function shopFile(path: string): string {
  return fileURLToPath(new URL(path, import.meta.url.replace(/\/dist(\/examples\/shop\/[^/]+)$/, '$1')));
}
