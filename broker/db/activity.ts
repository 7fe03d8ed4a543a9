/** What a driver is doing, for metrics. */
export interface Activity {
  /** Statements run so far, those that begin and end transactions included. */
  statements: number;
  /** Connections in use, and callers that wait for one. */
  busy: number;
  waiting: number;
  readonly capacity: number;
}
