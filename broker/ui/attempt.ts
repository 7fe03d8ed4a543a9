import { InputError } from '../../contracts/input-error.js';
import { Problem } from '../http/problem.js';

export type Attempt<Result> =
  | { readonly result: Result; readonly fault?: undefined; readonly status: 200 }
  | { readonly result?: undefined; readonly fault: string; readonly status: number };

/** For the part of a page that follows from its form, so that bad input gives the form back with a message. */
export async function attempt<Result>(work: () => Result | Promise<Result>): Promise<Attempt<Result>> {
  try {
    return { result: await work(), status: 200 };
  } catch (error) {
    if (error instanceof Problem && error.status < 500) return { fault: error.message, status: error.status };
    if (error instanceof InputError) return { fault: error.message, status: 400 };
    throw error;
  }
}
