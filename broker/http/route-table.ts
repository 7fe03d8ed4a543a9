import { Problem } from './problem.js';
import type { Route } from './route.js';

/** A request's path between its slashes, still percent-encoded. A closing slash does not count. */
export function stepsOf(path: string): string[] {
  return (path.length > 1 && path.endsWith('/') ? path.slice(0, -1) : path).split('/');
}

/** Finds the first route whose path fits. A step of a route's path is either literal text or `:name`. */
export class RouteTable {
  readonly #byLength: { route: Route; pattern: string[] }[][] = [];

  constructor(routes: readonly Route[]) {
    for (const route of routes) {
      if (!/^\/$|^(\/(:\w+|[\w.-]+))+$/.test(route.path)) throw new Error(`${route.path} is not a route's path.`);
      const pattern = stepsOf(route.path);
      (this.#byLength[pattern.length] ??= []).push({ route, pattern });
    }
  }

  find(method: string, steps: readonly string[]): Route | undefined {
    const wanted = method === 'HEAD' ? 'GET' : method;
    return this.#byLength[steps.length]?.find(({ route, pattern }) => route.method === wanted && fits(pattern, steps))
      ?.route;
  }

  /** The 404 or 405 for a request that `find` has no route for. */
  refusal(method: string, steps: readonly string[]): Problem {
    const path = steps.join('/');
    const others = this.#byLength[steps.length]?.filter(({ pattern }) => fits(pattern, steps)) ?? [];
    const allow = [...new Set(others.map(({ route }) => route.method))].join(', ');
    if (allow === '') return new Problem(404, `There is nothing at ${path}. The index, at /, links to what there is.`);
    return new Problem(405, `${path} does not take ${method}. It takes ${allow}.`, {}, { allow });
  }
}

function fits(pattern: readonly string[], steps: readonly string[]): boolean {
  return pattern.every((step, at) => step === steps[at] || (step.startsWith(':') && steps[at] !== ''));
}

export function parametersOf({ path }: Route, steps: readonly string[]): Map<string, string> {
  const parameters = new Map<string, string>();
  for (const [at, step] of path.split('/').entries()) {
    if (step.startsWith(':')) parameters.set(step.slice(1), decodeURIComponent(steps[at] ?? ''));
  }
  return parameters;
}
