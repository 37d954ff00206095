import type { Method } from '../decoder.js';
import { qatsOptions, type QatsOptions } from './options.js';
import { textbookQats } from './textbook.js';

export const qats: Method<QatsOptions> = {
  version: 1,
  options: qatsOptions,
  tuned: textbookQats,
  textbook: textbookQats,
  bytes: ({ length, states }, { seeds }) =>
    (12 * states + 4) * (length + 1) + (seeds + 1) * (32 * states + 256),
};
