/** A line for a client to print. The type picks its colour. */
export interface Notice {
  readonly type: 'debug' | 'info' | 'prompt' | 'success' | 'warning' | 'error';
  readonly text: string;
  /** It repeats `headline` or one of the `reasons`, for clients that know neither. */
  readonly restates?: true;
}
