import type { Method } from '../decoder.js';
import { textbookHybrid } from './textbook.js';
import { tunedHybrid } from './tuned.js';
import { hybridOptions, type Weights } from './weights.js';

export const hybrid: Method<Weights> = {
  version: 1,
  options: hybridOptions,
  tuned: tunedHybrid,
  textbook: textbookHybrid,
  bytes: ({ length, states }, { priorMarginals }) =>
    (length + 1) * ((priorMarginals > 0 ? 49 : 33) * states + 9),
};
