import { writeFileSync } from 'node:fs';
import { commandReference } from './command-reference.js';

/** @type {(path: string) => Promise<typeof import('../cli/program.js')>} */
const load = (path) => import(path);

const { wholeProgram } = await load('../dist/cli/program.js');
writeFileSync('docs/commands.md', commandReference(await wholeProgram()));
