import type { Method } from './decoder.js';
import { pmap } from './pmap/index.js';
import { qats } from './qats/index.js';
import { viterbi } from './viterbi/index.js';

/** The built-in methods, by the name that `use:` and `--method` take. */
export const methods: Readonly<Record<string, Method>> = { qats, viterbi, pmap };
