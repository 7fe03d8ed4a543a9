import { InputError } from '../contracts/input-error.js';
import type { ProviderState } from '../contracts/pact/model.js';

/**
 * The states that are set up. An interaction may need several, and verifiers often send no teardown. So set-ups that
 * follow each other add up, and the first one after a request starts afresh.
 */
export class ProviderStates {
  /** Undefined until one is chosen; any interaction may then answer. Empty after the state "", which means none. */
  current: readonly ProviderState[] | undefined;
  private wasUsed = false;

  /** `known` is undefined where any name will do. */
  constructor(private readonly known: ReadonlySet<string> | undefined) {}

  setUp(state: ProviderState): void {
    if (state.name !== '' && this.known?.has(state.name) === false) {
      const names = [...this.known].slice(0, 20).map((name) => JSON.stringify(name));
      throw new InputError(`No pact has the provider state "${state.name}". They have: ${names.join(', ') || 'none'}.`);
    }
    this.current = state.name === '' ? [] : [...(this.wasUsed ? [] : (this.current ?? [])), state];
    this.wasUsed = false;
  }

  tearDown(name: string): void {
    const rest = this.current?.filter((state) => state.name !== name);
    this.current = rest?.length ? rest : undefined;
  }

  markUsed(): void {
    this.wasUsed = true;
  }

  clear(): void {
    this.current = undefined;
  }
}
