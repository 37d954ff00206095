import type { Method } from '../decoder.js';
import { smapOptions, type SmapOptions } from './options.js';
import { textbookSmap } from './textbook.js';
import { tunedSmap } from './tuned.js';

export const smap: Method<SmapOptions> = {
  version: 1,
  options: smapOptions,
  tuned: tunedSmap,
  textbook: textbookSmap,
  // A byte for each position, state and number of switches.
  bytes({ length, states, segments }, options) {
    const wanted = Math.min(Math.ceil(options.segments ?? segments), length);
    return states * (length + 33) * (wanted + 8);
  },
};
