import { z } from 'zod';

/** The defaults are those of section 4.3. */
export const qatsOptions = z.strictObject({
  seeds: z.int().min(1).max(1000).default(3).describe('Starting points of the search for three segments'),
  step: z.number().gt(0).lt(1).default(0.5).describe("Step of the optimistic search, the paper's ν"),
  minWindow: z.int().min(2).max(10_000).default(3).describe("Width at which a search scans, the paper's dₒ"),
  maxAlternations: z
    .int()
    .min(2)
    .max(1_000_000)
    .default(20)
    .describe("Bound on a seed's searches, the paper's vₒ"),
  rotate: z
    .boolean()
    .default(false)
    .describe('Level each curve between its ends while searching (appendix B)'),
});

export type QatsOptions = z.infer<typeof qatsOptions>;
