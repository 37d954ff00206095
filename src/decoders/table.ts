import { coarseViterbi } from './coarse-viterbi/index.js';
import type { Method } from './decoder.js';
import { hybrid } from './hybrid.js';
import { pmap } from './pmap.js';
import { qats } from './qats/index.js';
import { smap } from './smap.js';
import { viterbi } from './viterbi.js';

/** The built-in methods, by the name that `use:` and `--method` take. */
export const methods: Readonly<Record<string, Method>> = {
  qats,
  viterbi,
  pmap,
  smap,
  hybrid,
  'coarse-viterbi': coarseViterbi,
};
