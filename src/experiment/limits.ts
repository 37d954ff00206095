// The limits of an experiment file. Those on n, m and n·m hold for every series, and are in `hmm/limits.ts`.

/** A model file with the most states, every digit written out, takes less than half of this. */
export const MAX_FILE_BYTES = 4 * 2 ** 20;
/** How many values a file may hold once its aliases are written out. */
export const MAX_VALUES = 250_000;
export const MAX_DEPTH = 32;
export const MAX_SETTINGS = 100_000;
export const MAX_METHODS = 200;
export const MAX_MEASURES = 50;
export const MAX_REPLICATES = 100_000_000;
export const MAX_NAME_LENGTH = 200;
export const MAX_TIMEOUT_SECONDS = 7 * 24 * 3600;
