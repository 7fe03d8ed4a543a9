import { once } from 'node:events';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import type { JsonObject } from '../../../json.js';

const LOAD_LIMIT_MS = 10_000;
const QUESTION_LIMIT_MS = 2000;
const MEMORY_LIMIT_MB = 256;

const PROGRAM = `
const { parentPort, workerData } = require('node:worker_threads');
const { diffSpecs } = require(workerData);
parentPort.on('message', ([sourceSpec, destinationSpec]) => {
  diffSpecs({ sourceSpec, destinationSpec }).then(
    (outcome) => parentPort.postMessage(!outcome.breakingDifferencesFound),
    () => parentPort.postMessage(null),
  );
});
parentPort.postMessage('loaded');`;

/** openapi-diff, which compares schemas as sets of values. That can take exponential time, so it has a thread to be ended. */
export class SetDiffer {
  private worker: Worker | undefined;

  /** Whether the taker accepts all that the giver allows. Undefined when there was no answer within the limits. */
  async includes(taker: JsonObject, giver: JsonObject): Promise<boolean | undefined> {
    try {
      const worker = this.worker ?? (await this.start());
      worker.postMessage([documentAccepting(giver), documentAccepting(taker)]);
      const answer: unknown[] = await once(worker, 'message', { signal: AbortSignal.timeout(QUESTION_LIMIT_MS) });
      return typeof answer[0] === 'boolean' ? answer[0] : undefined;
    } catch {
      await this.stop();
      return undefined;
    }
  }

  async stop(): Promise<void> {
    await this.worker?.terminate();
    this.worker = undefined;
  }

  private async start(): Promise<Worker> {
    const worker = new Worker(PROGRAM, {
      eval: true,
      execArgv: [],
      workerData: createRequire(import.meta.url).resolve('openapi-diff'),
      resourceLimits: { maxOldGenerationSizeMb: MEMORY_LIMIT_MB },
    });
    // A failure between questions shows as the next question's missing answer.
    this.worker = worker.on('error', () => undefined);
    await once(worker, 'message', { signal: AbortSignal.timeout(LOAD_LIMIT_MS) });
    return worker;
  }
}

function documentAccepting(schema: JsonObject): JsonObject {
  const post = {
    requestBody: { content: { 'application/json': { schema } } },
    responses: { 200: { description: '' } },
  };
  const document = { openapi: '3.0.0', info: { title: '', version: '' }, paths: { '/': { post } } };
  return { content: JSON.stringify(document), location: 'schema.json', format: 'openapi3' };
}
