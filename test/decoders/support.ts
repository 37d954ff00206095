import { readFileSync } from 'node:fs';
import { implementations } from '../../src/decoders/decoder.js';
import { createModel } from '../../src/hmm/model.js';
import { segmentsOf } from '../../src/hmm/path.js';

export { implementations };

export const referenceCases = JSON.parse(
  readFileSync(new URL('../reference/paths.json', import.meta.url), 'utf8'),
);

/** A path as the reference files write it: [start, state] pairs, counted from 1. */
export const asPairs = (path) => segmentsOf(path).map(({ start, state }) => [start + 1, state + 1]);

export const stay = (p) => [
  [p, 1 - p],
  [1 - p, p],
];

/** Two well separated states, unless changed. */
export const smallModel = (change = {}) =>
  createModel({ transition: stay(0.9), means: [0, 1], sds: 0.1, ...change });
