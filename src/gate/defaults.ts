// Apart from check.ts, so that `--help` can show them without loading the gate.

/** The share by which a mean error or count of work may rise. */
export const DEFAULT_TOLERANCE = 0.05;

/** The share by which a time may rise. */
export const DEFAULT_THRESHOLD = 0.1;
