import { vi } from 'vitest';
import { runTroth } from '../../cli/program.js';

/** Runs a command line without the cost of a process. Only one may run at a time. Quotes hold words together. */
export async function trothHere(line: string | string[], env: Record<string, string | undefined> = {}) {
  const words = typeof line === 'string' ? wordsOf(line) : line;
  const output = { stdout: '', stderr: '' };
  const spies = Object.keys(output).map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((text) => Boolean((output[name] += text))),
  );
  for (const [name, value] of Object.entries({ NO_COLOR: '1', ...env })) vi.stubEnv(name, value);
  try {
    await runTroth(words);
    return { code: Number(process.exitCode ?? 0), ...output };
  } finally {
    process.exitCode = undefined;
    vi.unstubAllEnvs();
    for (const spy of spies) spy.mockRestore();
  }
}

export const wordsOf = (line: string) => [...line.matchAll(/'([^']*)'|\S+/g)].map(([word, quoted]) => quoted ?? word);
