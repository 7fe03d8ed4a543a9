import type { ContractKind } from '../../contracts/findings.js';
import type { DeploymentKind, RefKind } from '../db/tables.js';

const part = encodeURIComponent;

export interface Link {
  readonly href: string;
  readonly name?: string;
  readonly title?: string;
  readonly templated?: boolean;
}

export const link = (href: string, name?: string): Link => ({ href, name });

export const template = (href: string): Link => ({ href, templated: true });

/** `_links` with nothing but `self`. */
export const selfOnly = (href: string, name?: string): { self: Link } => ({ self: { href, name } });

/** Builds the broker's absolute URLs. */
export class Links {
  /** Without a closing slash. */
  constructor(readonly base: string) {}

  at(path: string): string {
    return this.base + path;
  }

  pacticipant(name: string): string {
    return `${this.base}/pacticipants/${part(name)}`;
  }

  version(pacticipant: string, number: string): string {
    return `${this.pacticipant(pacticipant)}/versions/${part(number)}`;
  }

  branch(pacticipant: string, branch: string): string {
    return `${this.pacticipant(pacticipant)}/branches/${part(branch)}`;
  }

  /** A version's place on a branch, or its tag. */
  refVersion(pacticipant: string, number: string, kind: RefKind, name: string): string {
    return kind === 'branch'
      ? `${this.branch(pacticipant, name)}/versions/${part(number)}`
      : `${this.version(pacticipant, number)}/tags/${part(name)}`;
  }

  label(pacticipant: string, label: string): string {
    return `${this.pacticipant(pacticipant)}/labels/${part(label)}`;
  }

  environment(uuid: string): string {
    return `${this.base}/environments/${part(uuid)}`;
  }

  deployment(kind: DeploymentKind, uuid: string): string {
    return `${this.base}/${kind === 'release' ? 'released' : 'deployed'}-versions/${part(uuid)}`;
  }

  /** `root` is `pacts`, `matrix`, `integrations`, `webhooks` or the like. */
  integration(root: string, provider: string, consumer: string): string {
    return `${this.base}/${root}/provider/${part(provider)}/consumer/${part(consumer)}`;
  }

  providerPacts(provider: string): string {
    return `${this.base}/pacts/provider/${part(provider)}`;
  }

  /** The contract that a consumer version has with a provider. */
  publication(provider: string, consumer: string, number: string, kind: ContractKind = 'pact'): string {
    return `${this.integration(kind === 'pact' ? 'pacts' : kind, provider, consumer)}/version/${part(number)}`;
  }

  pactContent(provider: string, consumer: string, hash: string, metadata?: string): string {
    const content = `${this.integration('pacts', provider, consumer)}/pact-version/${hash}`;
    return metadata ? `${content}/metadata/${metadata}` : content;
  }

  verification(provider: string, consumer: string, hash: string, id: number, metadata?: string): string {
    return `${this.pactContent(provider, consumer, hash, metadata)}/verification-results/${id}`;
  }

  specs(provider: string, number: string): string {
    return `${this.base}/provider-contracts/provider/${part(provider)}/version/${part(number)}`;
  }

  /** A consumer version's contracts, checked against a provider version's specs. */
  staticCheck(provider: string, providerVersion: string, consumer: string, consumerVersion: string): string {
    return `${this.specs(provider, providerVersion)}/consumer/${part(consumer)}/version/${part(consumerVersion)}/check`;
  }

  canIDeploy(pacticipant: string, version: string, environment: string): string {
    return `${this.base}/can-i-deploy?pacticipant=${part(pacticipant)}&version=${part(version)}&environment=${part(environment)}`;
  }
}
