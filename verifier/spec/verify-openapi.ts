import type { Finding } from '../../contracts/openapi/check/finding.js';
import { checkRequest } from '../../contracts/openapi/check/request.js';
import { routesTo } from '../../contracts/openapi/check/router.js';
import type { OpenApiDocument, Operation } from '../../contracts/openapi/model.js';
import { under, type Address } from '../http/address.js';
import type { Headers } from '../http/headers.js';
import type { Reply } from '../http/provider-client.js';
import type { ProviderRequest } from '../options.js';
import { headersFor, isSuccess, sendRecorded } from '../replay/attempt.js';
import type { InteractionResult } from '../results.js';
import { isSafeMethod } from '../select.js';
import { asChecked, withCredentials } from './credentials.js';
import { invalidProbes } from './invalid-probes.js';
import { judgeInvalid, judgeValid, type Judgement } from './judge-reply.js';
import { KnownResources } from './known-resources.js';
import type { Ask, OperationResult, Probe } from './model.js';
import { validProbes } from './valid-probes.js';
import { writeRequest } from './write-request.js';

export interface OpenApiRun {
  readonly document: OpenApiDocument;
  readonly provider: Address;
  readonly headers: Headers | undefined;
  readonly ask: Ask;
  readonly whySkipped: (name: string, method: string) => string | undefined;
}

export async function verifyOpenApi(run: OpenApiRun): Promise<OperationResult[]> {
  const known = new KnownResources();
  const results = new Map<Operation, OperationResult>();
  for (const operation of run.document.operations.toSorted((a, b) => turnOf(a) - turnOf(b))) {
    const name = `${operation.method} ${operation.path}`;
    const skipped = run.whySkipped(name, operation.method);
    const { interactions, why } = skipped
      ? { interactions: [], why: skipped }
      : await exercise(operation, name, known, run);
    results.set(operation, { operation: name, covered: why === undefined, whyNotCovered: why ?? null, interactions });
  }
  return run.document.operations.flatMap((operation) => results.get(operation) ?? []);
}

/** A thing is made before it is read, and before what lies under it. It is deleted last, after what lies under it. */
function turnOf({ method, path }: Operation): number {
  const depth = path.split('{').length;
  if (method === 'DELETE') return 1000 - depth;
  return depth * 3 + (method === 'PUT' ? 0 : method === 'POST' ? 1 : 2);
}

async function exercise(
  operation: Operation,
  name: string,
  known: KnownResources,
  { document, provider, headers, ask }: OpenApiRun,
): Promise<{ interactions: InteractionResult[]; why: string | undefined }> {
  const prepare = (probe: Probe): Probe & { request: ProviderRequest; flaw: Finding | 'elsewhere' | undefined } => {
    const request = withCredentials(writeRequest(operation, probe.draft), operation, headers);
    return { ...probe, request, flaw: flawIn(request, operation, document) };
  };
  const candidates = validProbes(operation, known).map(prepare);
  const valid = candidates.filter(({ flaw }) => flaw === undefined);
  if (!valid[0]) return { interactions: [], why: 'no valid request could be made from its schemas. Add examples' };

  const interactions: InteractionResult[] = [];
  const judgements: Judgement[] = [];
  const send = async (label: string, request: ProviderRequest, judge: (reply: Reply) => Judgement): Promise<void> => {
    // A base URL with a path stands for the whole of the document's server URL.
    const base = provider.path === '/' ? (operation.basePaths[0] ?? '') : '';
    const result = await ask(name, label, async (attempt) => {
      const sent = {
        ...request,
        path: under(provider, base + request.path),
        headers: headersFor(attempt, request.headers),
      };
      const reply = await sendRecorded(attempt, provider, sent);
      if (isSuccess(reply.status)) known.learn(operation, reply);
      const judgement = judge(reply);
      judgements.push(judgement);
      return judgement.mismatches;
    });
    interactions.push(result);
  };
  // The invalid ones go first, while what a valid DELETE removes is still there.
  for (const { label, request, flaw } of invalidProbes(operation, valid[0].draft).map(prepare)) {
    if (typeof flaw === 'object') await send(label, request, (reply) => judgeInvalid(operation, reply, flaw));
  }
  for (const { label, request } of valid) {
    const wasDone = !isSafeMethod(operation.method) && judgements.some(({ shows }) => shows !== 'nothing');
    await send(label, request, (reply) => judgeValid(operation, reply, wasDone));
  }

  const partial = judgements.find(({ shows }) => shows === 'part');
  if (!partial && judgements.some(({ shows }) => shows === 'all')) return { interactions, why: undefined };
  return { interactions, why: (partial ?? judgements.find(({ why }) => why))?.why ?? 'no valid request succeeded' };
}

/** The request is read back as it will be sent, since a wrong value can turn right once it is text. */
function flawIn(
  request: ProviderRequest,
  operation: Operation,
  document: OpenApiDocument,
): Finding | 'elsewhere' | undefined {
  const checked = asChecked({ ...request, path: (operation.basePaths[0] ?? '') + request.path });
  const route = routesTo(document, checked.path).find((each) => each.operation === operation);
  if (!route) return 'elsewhere';
  return checkRequest(route, checked).find(({ level, rule }) => level === 'fault' && rule !== 'credentials-missing');
}
