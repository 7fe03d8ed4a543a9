import { InputError } from '../../contracts/input-error.js';
import { reportOnPacts, titleOf } from '../../verifier/reports/report.js';
import { verifyProvider } from '../../verifier/verify-provider.js';
import type { VerifyFlags } from './flags.js';
import { Output } from './output.js';
import { toOptions } from './to-options.js';

/** Gives the exit code. */
export async function run(flags: VerifyFlags): Promise<number> {
  if (flags.allowUnsafeMethods)
    throw new InputError("--allow-unsafe-methods goes with --spec. A pact's requests are all sent.");
  const options = toOptions(flags);
  const lastFailed = flags.lastFailed ? (await import('./last-failed.js')).lastFailedFilter(flags.json) : undefined;
  const output = new Output(flags);
  const result = await verifyProvider({
    ...options,
    filterDescription: options.filterDescription ?? lastFailed,
    onProgress: (progress) => output.progress(`${titleOf(progress)} (${progress.source})`, progress),
  });
  return output.finish(result, reportOnPacts(result));
}
