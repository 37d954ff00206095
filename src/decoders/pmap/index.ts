import { z } from 'zod';
import type { Method } from '../decoder.js';
import { textbookPmap } from './textbook.js';
import { tunedPmap } from './tuned.js';

export const pmap: Method = {
  version: 1,
  options: z.strictObject({}),
  tuned: tunedPmap,
  textbook: textbookPmap,
  bytes: ({ length, states }) => 16 * (length + 1) * states,
};
