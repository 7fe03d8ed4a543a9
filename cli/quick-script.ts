import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { Script } from 'node:vm';

interface QuickCommand {
  readonly run: (words: readonly string[]) => Promise<void>;
}

/** Bytecode fits only the Node that wrote it. Any other compiles the source. */
const bytecodeOf = (file: string): string => `${file}.${process.version}-${process.arch}.bytecode`;

function scriptOf(file: string, cachedData?: Buffer): Script {
  const source = `(function (module, require, __filename) {${readFileSync(file, 'utf8')}\nreturn module.exports; })`;
  return new Script(source, { filename: basename(file), cachedData });
}

/** V8 would leave out every function that has not run yet, and refuses bytecode that was saved under other flags. */
export async function saveBytecode(file: string): Promise<void> {
  const { setFlagsFromString } = await import('node:v8');
  setFlagsFromString('--no-lazy');
  const script = scriptOf(file);
  setFlagsFromString('--lazy');
  writeFileSync(bytecodeOf(file), script.createCachedData());
}

/** As `require`, without compiling the file if the build saved its bytecode. */
export function loadQuick(file: string): QuickCommand {
  const script = scriptOf(file, existsSync(bytecodeOf(file)) ? readFileSync(bytecodeOf(file)) : undefined);
  const evaluate: () => (module: object, require: NodeJS.Require, file: string) => QuickCommand =
    script.runInThisContext.bind(script);
  return evaluate()({}, createRequire(file), file);
}
