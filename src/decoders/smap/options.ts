import { z } from 'zod';
import { InputError } from '../../errors.js';
import { evidenceOf, logForward } from '../../hmm/log-forward-backward.js';
import type { Problem } from '../decoder.js';

export const smapOptions = z.strictObject({
  segments: z
    .int()
    .min(1)
    .optional()
    .describe('Number of segments of the path; in a study, the true number by default'),
});

export type SmapOptions = z.infer<typeof smapOptions>;

export function wantedSegments({ observations, trueSegments }: Problem, options: SmapOptions): number {
  const segments = options.segments ?? trueSegments;
  if (segments === undefined) {
    throw new InputError('smap needs the option "segments", since the true number of segments is not known.');
  }
  if (segments > observations.length) {
    throw new InputError(`smap cannot cut ${observations.length} positions into ${segments} segments.`);
  }
  return segments;
}

/** Says why no path was found: the series itself is impossible, or only that number of segments. */
export function failWithoutPath({ model, observations }: Problem, segments: number): never {
  logForward(model, evidenceOf(model, observations));
  throw new InputError(`No path with exactly ${segments} segments is possible under this model.`);
}
