import type { Readable } from 'node:stream';
import { InputError, messageOf } from '../contracts/input-error.js';
import type { Json } from '../contracts/json.js';
import { readPlainJson } from '../contracts/read-json.js';
import { BrokerError, refusal, unreachable } from './broker-error.js';
import { askPlan, type DeploymentPlan, type PlanQuestion } from './deployment-plan.js';
import * as deployments from './deployments.js';
import type { PactPublication } from './pact-publication.js';
import { withRetries } from './retries.js';
import { readText, send, type Reply } from './transport.js';
import { askVerdict, type DeployQuestion, type DeployVerdict } from './verdict.js';

export interface BrokerClientOptions {
  readonly baseUrl: string;
  /** Sent as a bearer token, in preference to the username and password. */
  readonly token?: string;
  readonly username?: string;
  readonly password?: string;
  /** How long the broker may stay silent. Two minutes unless set. */
  readonly timeoutSeconds?: number;
  /** Gets a line for each request and reply. Credentials never appear in it. */
  readonly log?: (line: string) => void;
}

export interface BrokerRequestOptions {
  /** A value to send as JSON. */
  readonly json?: unknown;
  /** Sent as it is, in place of `json`. A request with a stream is never repeated. */
  readonly body?: string | Readable;
  readonly contentType?: string;
  readonly accept?: string;
  /** Whether sending it twice does no harm, so that it may be retried. True by default for GET, PUT and DELETE. */
  readonly repeatable?: boolean;
}

export type BrokerMethod = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

const MAX_REDIRECTS = 5;

/**
 * Talks to Troth or to a Pact Broker. A target is a path under the base URL, or a URL from a reply's links. Any status
 * but 2xx is thrown as a `BrokerError`.
 */
export class BrokerClient {
  /** Without credentials or a closing slash. */
  readonly baseUrl: string;
  readonly #authorization: string | undefined;
  readonly #options: BrokerClientOptions;

  constructor(options: BrokerClientOptions) {
    const url = httpUrl(options.baseUrl.trim());
    this.baseUrl = url.origin + url.pathname.replace(/\/+$/, '');
    this.#authorization = authorizationOf(options, url);
    this.#options = options;
  }

  /** Publishes each consumer's pacts in one transaction, and gives the broker's reply for each consumer. */
  async publishPacts(publication: PactPublication): Promise<Json[]> {
    const { preparePublication, sendPublication } = await import('./pact-publication.js');
    const replies = [];
    for (const body of await preparePublication(publication, this.#options.log))
      replies.push(await sendPublication(this, body));
    return replies;
  }

  /** A no is a result. Only a question that could not be answered is thrown. */
  canIDeploy(question: DeployQuestion): Promise<DeployVerdict> {
    return askVerdict(this, question);
  }

  /** The order in which several versions can be deployed. A Pact Broker cannot answer this. */
  planDeployment(question: PlanQuestion): Promise<DeploymentPlan> {
    return askPlan(this, question);
  }

  recordDeployment(deployment: deployments.Deployment): Promise<Json> {
    return deployments.recordDeployment(this, deployment);
  }

  /** For an instance that is gone for good. Gives the deployments that it ended. */
  recordUndeployment(undeployment: deployments.Undeployment): Promise<Json[]> {
    return deployments.recordUndeployment(this, undeployment);
  }

  recordRelease(release: deployments.Release): Promise<Json> {
    return deployments.recordRelease(this, release);
  }

  /** Gives the releases that it ended. */
  recordSupportEnded(release: deployments.Release): Promise<Json[]> {
    return deployments.recordSupportEnded(this, release);
  }

  /** The reply as JSON, or null when it has no body. */
  async request(method: BrokerMethod, target: string, options: BrokerRequestOptions = {}): Promise<Json> {
    const text = await this.requestText(method, target, options);
    try {
      return text === '' ? null : readPlainJson(text, 'The reply');
    } catch (error) {
      const what = /^\s*</.test(text) ? 'The reply is a web page, where JSON was expected.' : messageOf(error);
      const next = 'Check that the URL is that of a broker, and that no proxy or login page answers in its place.';
      throw new BrokerError(`${method} ${this.#resolve(target).href} failed. ${what} ${next}`);
    }
  }

  /** The reply as it was written, which keeps how a pact spells its numbers. */
  requestText(method: BrokerMethod, target: string, options: BrokerRequestOptions = {}): Promise<string> {
    return this.#exchange(method, target, options, readText);
  }

  /** The reply's body as it arrives. Read it to its end, or destroy it. */
  requestStream(method: BrokerMethod, target: string, options: BrokerRequestOptions = {}): Promise<Readable> {
    return this.#exchange(method, target, options, (body) => Promise.resolve(body));
  }

  async #exchange<T>(
    method: BrokerMethod,
    target: string,
    options: BrokerRequestOptions,
    read: (body: Readable) => Promise<T>,
  ): Promise<T> {
    const url = this.#resolve(target);
    const attempt = async (): Promise<T> => {
      try {
        return await read(await this.#follow(method, url, options));
      } catch (error) {
        throw error instanceof InputError ? error : unreachable(url, error);
      }
    };
    if (typeof options.body === 'object') return attempt();
    return withRetries(attempt, options.repeatable ?? !['POST', 'PATCH'].includes(method), this.#options.log);
  }

  async #follow(method: BrokerMethod, url: URL, options: BrokerRequestOptions, redirects = 0): Promise<Readable> {
    const reply = await this.#send(method, url, options);
    const { status, headers, body } = reply;
    if (status >= 200 && status < 300) return body;
    const text = await readText(body);
    // Only 307 and 308 promise that a write means the same at the new address (RFC 9110, section 15.4).
    const mayFollow = method === 'GET' ? status < 400 : [307, 308].includes(status) && typeof options.body !== 'object';
    if (mayFollow && typeof headers.location === 'string' && redirects < MAX_REDIRECTS) {
      return this.#follow(method, httpUrl(headers.location, url), options, redirects + 1);
    }
    const withheld = this.#authorization !== undefined && !this.#isOwn(url);
    throw refusal(`${method} ${url.origin}${url.pathname}`, reply, text, withheld ? this.baseUrl : undefined);
  }

  async #send(method: BrokerMethod, url: URL, options: BrokerRequestOptions): Promise<Reply> {
    const { log, timeoutSeconds = 120 } = this.#options;
    const body = options.body ?? (options.json === undefined ? undefined : JSON.stringify(options.json));
    const headers: Record<string, string> = {
      accept: options.accept ?? 'application/hal+json, application/json',
      'user-agent': 'troth',
    };
    if (body !== undefined) headers['content-type'] = options.contentType ?? 'application/json';
    if (this.#authorization !== undefined && this.#isOwn(url)) headers.authorization = this.#authorization;
    log?.(`> ${method} ${url.origin}${url.pathname}${url.search}`);
    const reply = await send({ method, url, headers, body, timeoutMs: timeoutSeconds * 1000 });
    log?.(`< ${reply.status}`);
    return reply;
  }

  #resolve(target: string): URL {
    return httpUrl(target.startsWith('/') ? this.baseUrl + target : target);
  }

  #isOwn(url: URL): boolean {
    return url.origin === new URL(this.baseUrl).origin;
  }
}

function httpUrl(text: string, base?: URL): URL {
  const url = URL.canParse(text, base?.href) ? new URL(text, base) : undefined;
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  const shown = text.replace(/[^/]*@/, '');
  throw new InputError(`"${shown}" is not an HTTP URL. Write it in full, as in https://broker.example.org.`);
}

function authorizationOf({ token, username, password }: BrokerClientOptions, url: URL): string | undefined {
  if (token?.trim()) {
    if (/^[ -~]+$/.test(token.trim())) return `Bearer ${token.trim()}`;
    throw new InputError('The broker token holds a line break or a character that is not ASCII. Copy it again.');
  }
  if (username) return `Basic ${Buffer.from(`${username}:${password ?? ''}`).toString('base64')}`;
  if (!url.username) return undefined;
  const toByte = (_: string, hex: string): string => String.fromCharCode(parseInt(hex, 16));
  return `Basic ${btoa(`${url.username}:${url.password}`.replace(/%([\da-f]{2})/gi, toByte))}`;
}
