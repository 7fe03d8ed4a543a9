import { plural } from '../../contracts/text.js';
import { tally, type Report } from '../reports/report.js';
import type { SpecResult } from './model.js';

export function reportOnSpec({ success, proven, source, operations, problems, notices }: SpecResult): Report {
  const uncovered = operations.flatMap(({ operation, whyNotCovered: why }) =>
    why === null ? [] : { description: operation, why },
  );
  const section = {
    title: source,
    interactions: operations.flatMap(({ interactions }) => interactions),
    skipped: [],
    notices: [],
  };
  const coverage = `${operations.length - uncovered.length} of ${plural(operations.length, 'operation')} covered`;
  return {
    success,
    summary: `${success ? 'Passed' : 'Failed'}: ${coverage}, ${tally([section], 'request')}. The spec is ${proven ? '' : 'not '}proven.`,
    sections: [{ ...section, skipped: uncovered }],
    problems: problems.map(({ message }) => message),
    notices: [...uncovered.map(({ description, why }) => `Not covered: ${description}, since ${why}.`), ...notices],
  };
}
