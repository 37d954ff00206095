import { z } from 'zod';
import type { Method } from '../decoder.js';
import { textbookViterbi } from './textbook.js';
import { tunedViterbi } from './tuned.js';

export const viterbi: Method = {
  version: 1,
  options: z.strictObject({}),
  tuned: tunedViterbi,
  textbook: textbookViterbi,
  bytes: ({ length, states }) => 9 * (length + 1) * states + 8 * length,
};
