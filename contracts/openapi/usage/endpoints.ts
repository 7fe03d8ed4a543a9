import type { PactRequest } from '../../pact/model.js';
import type { Operation } from '../model.js';
import { decodeUri } from '../read/pointer.js';

/** The literal pieces around the parameters of each segment: `{name}.json` is `['', '.json']`. */
type Template = readonly (readonly string[])[];

interface Route {
  readonly operation: Operation;
  readonly template: Template;
}

export const segmentsOf = (path: string): string[] =>
  path
    .replace(/[?#].*/s, '')
    .split('/')
    .filter((segment) => segment !== '')
    .map(decodeUri);

/** Finds every endpoint that a request may be meant for. A literal path wins over a template, and a tie keeps both. */
export function endpointFinder(operations: readonly Operation[]): (request: PactRequest) => Operation[] {
  const routeOf = (operation: Operation, base: string): Route => ({
    operation,
    template: segmentsOf(base + operation.path).map((segment) => segment.split(/\{[^{}]*\}/)),
  });
  // Pacts are written both with and without the base path.
  const full = operations.flatMap((operation) => operation.basePaths.map((base) => routeOf(operation, base)));
  const bare = operations.filter(({ basePaths }) => !basePaths.includes('')).map((operation) => routeOf(operation, ''));
  return ({ method, path }) => {
    const segments = segmentsOf(path);
    const among = (routes: readonly Route[], fits: typeof fitsExactly): Operation[] => {
      const found = routes.filter(({ operation, template }) => operation.method === method && fits(template, segments));
      const best = found.filter((route) => !found.some((other) => isMoreLiteral(other.template, route.template)));
      return best.map(({ operation }) => operation);
    };
    const exact = [...among(full, fitsExactly), ...among(bare, fitsExactly)];
    return [...new Set(exact.length > 0 ? exact : [...among(full, fitsWithSlashes), ...among(bare, fitsWithSlashes)])];
  };
}

const fitsExactly = (template: Template, segments: readonly string[]): boolean =>
  template.length === segments.length && template.every((pieces, index) => fitsPieces(pieces, segments[index] ?? ''));

/** Many servers let a parameter such as `{path}` hold slashes. */
function fitsWithSlashes(template: Template, segments: readonly string[]): boolean {
  const pieces = template.map((segment) => segment.join('\0')).join('/').split('\0');
  return segments.length > template.length && fitsPieces(pieces, segments.join('/'));
}

function fitsPieces(pieces: readonly string[], text: string): boolean {
  const [first = '', last = ''] = [pieces[0], pieces.at(-1)];
  if (pieces.length === 1) return text === first;
  let at = first.length;
  for (const piece of pieces.slice(1, -1)) {
    const found = text.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return text.startsWith(first) && text.endsWith(last) && at <= text.length - last.length;
}

function isMoreLiteral(one: Template, other: Template): boolean {
  if (one.length !== other.length) return false;
  const rankOf = (pieces: readonly string[] = []): number => (pieces.length === 1 ? 2 : pieces.join('') === '' ? 0 : 1);
  const leads = one.map((pieces, index) => rankOf(pieces) - rankOf(other[index]));
  return leads.some((lead) => lead > 0) && leads.every((lead) => lead >= 0);
}
