import { InputError } from '../errors.js';

/** A path holds a state in one byte. */
export const MAX_STATES = 255;
export const MAX_LENGTH = 50_000_001;
/** The most that n·m may be: a decoder's tables must fit the 4 GiB that WebAssembly can address. */
const MAX_CELLS = 200_000_020;

/** Refuses a series of `length` points and `states` states that is past the limits. */
export function checkSize(length: number, states: number): void {
  if (!(length >= 1)) throw new InputError('The series is empty.');
  if (length > MAX_LENGTH) throw new InputError(`n = ${length} is above the limit of ${MAX_LENGTH}.`);
  if (length * states > MAX_CELLS) {
    throw new InputError(`n·m = ${length}·${states} is above the limit of ${MAX_CELLS}.`);
  }
}
