import type { Method } from '../decoder.js';
import { qatsOptions, type QatsOptions } from './options.js';
import { textbookQats } from './textbook.js';
import { searchBytes, tunedQats } from './tuned.js';

export const qats: Method<QatsOptions> = {
  version: 1,
  options: qatsOptions,
  tuned: tunedQats,
  textbook: textbookQats,
  bytes: ({ length, states }, { seeds }) => (12 * states + 4) * (length + 2) + searchBytes(states, seeds),
};
