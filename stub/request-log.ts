import { splitTarget } from '../contracts/pact/matching/target.js';
import type { WireRequest } from '../contracts/pact/wire.js';

export interface StubRequest {
  readonly method: string;
  readonly path: string;
  /** Without the `?`. */
  readonly query: string;
  /** Names are in lower case. */
  readonly headers: Readonly<Record<string, string>>;
  /** The first 64 kB, as UTF-8. */
  readonly body: string;
  /** Null when a fault withheld the reply. */
  readonly status: number | null;
  /** The interaction's description, or the operation. Null when nothing matched. */
  readonly answeredBy: string | null;
  readonly problems: readonly string[];
  /** The kinds of the faults that struck. */
  readonly faults: readonly string[];
}

const MAX_ENTRIES = 1000;
const MAX_BODY_BYTES = 65_536;

export class RequestLog {
  private entries: StubRequest[] = [];

  constructor(private readonly listener?: (request: StubRequest) => void) {}

  add(request: WireRequest, outcome: Pick<StubRequest, 'status' | 'answeredBy' | 'problems' | 'faults'>): void {
    const [path, query] = splitTarget(request.target);
    const headers = Object.fromEntries([...request.headers].map(([name, values]) => [name, values.join(', ')]));
    const body = Buffer.from(request.body.subarray(0, MAX_BODY_BYTES)).toString();
    const entry = { method: request.method, path, query, headers, body, ...outcome };
    if (this.entries.push(entry) > MAX_ENTRIES) this.entries.shift();
    this.listener?.(entry);
  }

  all(): StubRequest[] {
    return [...this.entries];
  }

  clear(): void {
    this.entries = [];
  }
}
