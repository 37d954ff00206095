import { z } from 'zod';
import type { Method } from '../decoder.js';
import { textbookPmap } from './textbook.js';

export const pmap: Method = {
  version: 1,
  options: z.strictObject({}),
  tuned: textbookPmap,
  textbook: textbookPmap,
  bytes: ({ length, states }) => 16 * (length + 1) * states,
};
