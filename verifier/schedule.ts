import type { Interaction } from '../contracts/pact/model.js';

/**
 * Works through the interactions in order. Neighbours without a provider state run up to `concurrency` at once.
 * One with a state runs alone, since setting up one state commonly wipes out any other.
 */
export async function schedule(
  interactions: readonly Interaction[],
  concurrency: number,
  work: (interaction: Interaction) => Promise<void>,
): Promise<void> {
  const running = new Set<Promise<void>>();
  for (const interaction of interactions) {
    if (concurrency === 1 || interaction.providerStates.length > 0) {
      if (running.size > 0) await Promise.all(running);
      await work(interaction);
    } else {
      const task: Promise<void> = work(interaction).then(() => void running.delete(task));
      if (running.add(task).size >= concurrency) await Promise.race(running);
    }
  }
  await Promise.all(running);
}
