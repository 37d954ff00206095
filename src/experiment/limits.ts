// The limits of an experiment file. Those on n, m and n·m hold for every series, and are in `hmm/limits.ts`.

export const MAX_SETTINGS = 100_000;
export const MAX_METHODS = 200;
export const MAX_MEASURES = 50;
export const MAX_REPLICATES = 100_000_000;
export const MAX_TIMEOUT_SECONDS = 7 * 24 * 3600;
