import type { ContractKind, SpecKind } from '../contracts/findings.js';
import type { Db } from './db/tables.js';

/** Something that happened to the evidence. */
export type BrokerEvent =
  | {
      readonly kind: 'contract-published';
      readonly contractKind: ContractKind;
      readonly contractId: number;
      readonly consumerId: number;
      readonly providerId: number;
      readonly consumerVersionId: number;
      /** The version already had this very contract. */
      readonly isRepeat: boolean;
    }
  | {
      readonly kind: 'verification-published';
      readonly verificationId: number;
      readonly success: boolean;
      readonly contractId: number;
      readonly consumerId: number;
      readonly providerId: number;
      readonly consumerVersionId: number;
      /** The numbers of all the consumer versions that the verifier was given this content for. */
      readonly sharedBy: readonly string[];
      readonly providerVersionId: number;
    }
  | {
      readonly kind: 'spec-published';
      readonly specKind: SpecKind;
      readonly providerId: number;
      readonly providerVersionId: number;
    };

/** Called in the transaction that stores what the events tell of. Links in messages start with `baseUrl`. */
export type Announce = (transaction: Db, events: readonly BrokerEvent[], baseUrl: string) => Promise<void>;
