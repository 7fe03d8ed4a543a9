import type { Interaction, Mismatch } from '../../contracts/pact/model.js';
import { Fault } from '../fault.js';
import type { VerifyOptions } from '../options.js';
import type { FoundPact } from '../pacts/found-pact.js';
import { rerunCommand } from '../rerun.js';
import type { VerificationMismatch } from '../results.js';
import type { Attempt } from './attempt.js';
import { replayHttp } from './replay-http.js';
import type { Task } from './replayer.js';

export function pactTask(interaction: Interaction, { pending, source }: FoundPact, options: VerifyOptions): Task {
  return {
    heading: interaction,
    pending: pending || interaction.pending,
    needsStates: interaction.kind !== 'unsupported',
    perform: async (attempt) => (await replay(interaction, attempt)).map(withFullPath),
    rerun: () =>
      rerunCommand(['--pact', source], interaction.description, interaction.providerStates[0]?.name, options),
  };
}

function replay(interaction: Interaction, attempt: Attempt): Promise<Mismatch[]> {
  if (interaction.kind === 'http') return replayHttp(interaction, attempt);
  if (interaction.kind === 'unsupported')
    throw new Fault('assertion', `Unsupported interaction. ${interaction.reason}`);
  return import('./replay-message.js').then(({ replayMessage }) => replayMessage(interaction, attempt));
}

function withFullPath({ part, path, expected, actual, message }: Mismatch): VerificationMismatch {
  return { path: part === 'body' || part === path ? path : `${part}.${path}`, expected, actual, message };
}
