import { InputError } from '../../contracts/input-error.js';
import { reportOnSpec } from '../../verifier/spec/report.js';
import { verifySpec } from '../../verifier/spec/verify-spec.js';
import type { VerifyFlags } from './flags.js';
import { Output } from './output.js';
import { toOptions } from './to-options.js';

const FOR_PACTS_ONLY: readonly (keyof VerifyFlags)[] = [
  ...(['pact', 'file', 'dir', 'url', 'owed', 'consumerVersionSelectors', 'consumerVersionTags'] as const),
  ...([
    'enablePending',
    'includeWipPactsSince',
    'filterNoState',
    'filterConsumer',
    'lastFailed',
    'concurrency',
  ] as const),
];

/** Gives the exit code. */
export async function run(flags: VerifyFlags): Promise<number> {
  const stray = FOR_PACTS_ONLY.find((name) => flags[name] !== undefined);
  if (stray) {
    const flag = `--${stray.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
    throw new InputError(`${flag} is for pacts, and does not go with --spec. Verify pacts in a run of their own.`);
  }
  const output = new Output(flags);
  const result = await verifySpec({
    ...toOptions(flags),
    spec: flags.spec ?? [],
    allowUnsafeMethods: flags.allowUnsafeMethods,
    onRequest: (progress) => output.progress(progress.source, progress),
  });
  return output.finish(result, reportOnSpec(result));
}
