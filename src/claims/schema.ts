import { z } from 'zod';
import { mapping, numeric, oneOrMany } from '../document/fields.js';
import { settingKeys } from '../experiment/keys.js';

const MAX_STATISTIC_LENGTH = 500;

const wording = z.union([z.string().trim().min(1), z.number()]);

/** The keys by which a claim selects what it covers. */
export const whereKeys = [...settingKeys, 'method'] as const;
export type WhereKey = (typeof whereKeys)[number];

const choice = oneOrMany(wording).optional();
const choices = Object.fromEntries(whereKeys.map((key) => [key, choice])) as Record<WhereKey, typeof choice>;

export const claimSchema = mapping(
  z.strictObject({
    statement: z.string().trim().min(1).describe('What is claimed, in words.'),
    paper: wording.optional().describe('The published value, to show beside the measured one.'),
    statistic: z
      .string()
      .trim()
      .min(1)
      .max(MAX_STATISTIC_LENGTH)
      .describe('Such as median(seconds(viterbi) / seconds(qats)).'),
    where: mapping(z.strictObject(choices))
      .optional()
      .describe('The settings that it covers: for each key a value, a list or a range. All if left out.'),
    bound: wording.describe('"at most 2", "at least 2", "below 2", "above 2" or "1 to 2".'),
    share: numeric(z.number().positive().max(1))
      .default(1)
      .describe('The share of the covered cases that must lie within the bound.'),
  }),
);

export type ClaimInput = z.output<typeof claimSchema>;
