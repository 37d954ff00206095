import { z } from 'zod';
import type { Method } from '../decoder.js';
import { textbookCoarseViterbi } from './textbook.js';
import { tunedCoarseViterbi } from './tuned.js';

export const coarseViterbi: Method = {
  version: 1,
  options: z.strictObject({}),
  tuned: tunedCoarseViterbi,
  textbook: textbookCoarseViterbi,
  bytes: ({ length, states }) => (length + 2) * (12 * states + 16 * Math.ceil(states / 2) + 13),
};
