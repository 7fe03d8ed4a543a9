const MAX_ADDRESSES = 50_000;

/** A token bucket for each address. It is this process's own, so each replica counts for itself. */
export class Allowances {
  /** When each bucket will be full again, in seconds. One that is not here is full. */
  readonly #fullAt = new Map<string, number>();

  constructor(
    private readonly burst: number,
    private readonly perSecond: number,
  ) {}

  /** Whole seconds until this address may spend again, and 0 if it may now. */
  wait(address: string): number {
    const owed = (this.#fullAt.get(address) ?? 0) - seconds();
    return Math.max(0, Math.ceil(owed - (this.burst - 1) / this.perSecond));
  }

  spend(address: string): void {
    if (this.#fullAt.size >= MAX_ADDRESSES) this.#forgetSome();
    this.#fullAt.set(address, Math.max(this.#fullAt.get(address) ?? 0, seconds()) + 1 / this.perSecond);
  }

  /** Drops the full buckets, and then the oldest until half of the room is free. */
  #forgetSome(): void {
    const now = seconds();
    for (const [address, fullAt] of this.#fullAt) if (fullAt <= now) this.#fullAt.delete(address);
    for (const address of this.#fullAt.keys()) if (this.#fullAt.size > MAX_ADDRESSES / 2) this.#fullAt.delete(address);
  }
}

const seconds = (): number => performance.now() / 1000;
