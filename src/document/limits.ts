// The limits of any YAML or JSON file that we read.

/** A model file with the most states, every digit written out, takes less than half of this. */
export const MAX_FILE_BYTES = 4 * 2 ** 20;
/** How many values a file may hold once its aliases are written out. */
export const MAX_VALUES = 250_000;
export const MAX_DEPTH = 32;
export const MAX_NAME_LENGTH = 200;
