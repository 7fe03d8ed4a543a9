import { compareOperations } from './diff/operations.js';
import { Report, type OpenApiChange } from './diff/report.js';
import type { OpenApiDocument } from './model.js';

export type { OpenApiChange } from './diff/report.js';
export { openApiRules } from './diff/rules.js';

/**
 * What changes for consumers that were built on `before`. With `today` (`2026-01-31`), the message of a removal says
 * whether it comes before its announced sunset. No id, rule or severity depends on the date.
 */
export async function diffOpenApi(
  before: OpenApiDocument,
  after: OpenApiDocument,
  today?: string,
): Promise<OpenApiChange[]> {
  const report = new Report(today);
  compareOperations({ before: before.operations, after: after.operations }, 'endpoint', report);
  compareOperations({ before: before.webhooks, after: after.webhooks }, 'webhook', report);
  return report.changes();
}
