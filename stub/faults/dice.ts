import { seededRandom, type Random } from '../../contracts/random.js';
import { parseEndpoint, type FaultConfig, type StubFault } from './config.js';

/** Each fault has dice of its own, so requests to one endpoint do not change which requests to another are struck. */
export class FaultDice {
  private dice: { fault: StubFault; covers: ReturnType<typeof parseEndpoint>; random: Random }[] = [];

  constructor(
    private readonly config: FaultConfig,
    private readonly usualSeed: string,
  ) {
    this.clear();
  }

  /** Every delay that strikes, and then the first other fault that does. `paths` are the names that the request goes by. */
  roll(method: string, paths: readonly string[]): StubFault[] {
    const struck = this.dice
      .filter(({ covers }) => paths.some((path) => covers?.(method, path)))
      .filter(({ fault: { probability = 1 }, random }) => random() < probability)
      .map(({ fault }) => fault);
    const others = struck.filter(({ kind }) => kind !== 'delay');
    return [...struck.filter(({ kind }) => kind === 'delay'), ...others.slice(0, 1)];
  }

  clear(): void {
    const { faults, seed = this.usualSeed } = this.config;
    this.dice = faults.map((fault, index) => ({
      fault,
      covers: parseEndpoint(fault.endpoint),
      random: seededRandom(`${seed} ${index}`),
    }));
  }
}
