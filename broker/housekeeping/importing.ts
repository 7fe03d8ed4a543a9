import type { ContractKind } from '../../contracts/findings.js';
import { InputError } from '../../contracts/input-error.js';
import { statement, type Arguments } from '../db/statement.js';
import type { Db } from '../db/tables.js';
import { Problem } from '../http/problem.js';

/** The broker's history and the file's disagree. */
export const conflict = (what: string): Problem =>
  new Problem(409, `${what} Merging the two could change a verdict, so import into an empty database.`);

export const undeclared = (what: string): InputError => new InputError(`It names ${what}, which no earlier line has.`);

const versionNamed = statement((db, argument: Arguments<{ pacticipantId: number; number: string }>) =>
  db
    .selectFrom('versions')
    .select('id')
    .where('number', '=', argument('number'))
    .where('pacticipant_id', '=', argument('pacticipantId')),
);

const contractWith = statement((db, argument: Arguments<{ provider_id: number; consumer_id: number; hash: string }>) =>
  db
    .selectFrom('contracts')
    .select(['id', 'kind'])
    .where('provider_id', '=', argument('provider_id'))
    .where('consumer_id', '=', argument('consumer_id'))
    .where('hash', '=', argument('hash')),
);

interface Parties {
  readonly consumer: string;
  readonly provider: string;
}

/** The transaction of one import, and the ids behind the names in its records. It remembers no version or contract. */
export class Importing {
  readonly environments = new Map<string, number>();
  readonly pacticipants = new Map<string, { readonly id: number; readonly wasKnown: boolean; lastVersionId: number }>();
  /** Ways in which the broker has moved on from the file, as sentences. */
  readonly brokerIsAhead: string[] = [];

  constructor(
    readonly db: Db,
    /** The broker's records of deletions, until the file turns out to have them too. */
    readonly ownDeletions: Set<string>,
  ) {}

  pacticipant(name: string): { readonly id: number; lastVersionId: number } {
    const found = this.pacticipants.get(name);
    if (found === undefined) throw undeclared(`the pacticipant ${name}`);
    return found;
  }

  parties({ consumer, provider }: Parties): { provider_id: number; consumer_id: number } {
    return { provider_id: this.pacticipant(provider).id, consumer_id: this.pacticipant(consumer).id };
  }

  async #findVersionId(pacticipant: string, number: string): Promise<number | undefined> {
    return (await versionNamed(this.db, { pacticipantId: this.pacticipant(pacticipant).id, number }))[0]?.id;
  }

  async versionId(pacticipant: string, number: string): Promise<number> {
    const id = await this.#findVersionId(pacticipant, number);
    if (id === undefined) throw undeclared(`version ${number} of ${pacticipant}`);
    return id;
  }

  async contract(key: Parties & { readonly hash: string }): Promise<{ id: number; kind: ContractKind }> {
    const [found] = await contractWith(this.db, { ...this.parties(key), hash: key.hash });
    if (found === undefined) throw undeclared(`the contract ${key.hash}`);
    return found;
  }
}
