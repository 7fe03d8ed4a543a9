import { InputError } from '../../contracts/input-error.js';
import { decodeText } from '../../contracts/text.js';
import { refuseCrowded } from './crowding.js';
import { Problem } from './problem.js';

/** Reads a file that a request carries in base64. Whatever is wrong with it becomes a 400 that names `field`. */
export async function readEncoded<Result>(
  encoded: string,
  field: string,
  source: string,
  read: (text: string) => Result | Promise<Result>,
): Promise<Result> {
  try {
    // Node's decoder skips what it does not know, which would turn a file that was not encoded into noise.
    if (/[^\w+/=\s-]/.test(encoded)) throw new InputError(`${source} is not encoded in base64.`);
    const text = decodeText(Buffer.from(encoded, 'base64'), source);
    if (text.includes('\0')) throw new InputError(`${source} is not text: it holds a zero byte.`);
    refuseCrowded(text, source);
    return await read(text);
  } catch (error) {
    throw error instanceof InputError
      ? new Problem(400, error.message, { errors: { [field]: [error.message] } })
      : error;
  }
}
