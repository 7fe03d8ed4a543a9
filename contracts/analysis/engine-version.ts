/** Raise it whenever a diff, a check or a usage could come out differently, so that stored results are computed again. */
export const ENGINE_VERSION = 1;
