// The form of an experiment file. What depends on several values at once is checked where they are resolved.
import { z } from 'zod';
import { implementations } from '../decoders/decoder.js';
import { emissionFamilies } from '../hmm/emissions/index.js';
import { methods } from '../decoders/table.js';
import { claimSchema } from '../claims/claim.js';
import { count, label, mapping, numeric, oneOrMany, wholeNumber, word } from '../document/fields.js';
import { figureSchema } from './figures.js';
import { departures } from '../simulate/departures/table.js';
import { builtInKeys, type BuiltInKey, settingKeys } from './keys.js';
import { measureExamples } from './measures.js';

/** The format of the files that this release reads. */
const FORMAT = 1;

// The limits on n, m and n·m hold for every series, and are in `hmm/limits.ts`.
export const MAX_SETTINGS = 100_000;
const MAX_METHODS = 200;
const MAX_MEASURES = 50;
const MAX_DEPARTURES = 20;
const MAX_REPLICATES = 100_000_000;
const MAX_TIMEOUT_SECONDS = 7 * 24 * 3600;

/** A built-in name, which editors offer, or a plug-in's path. */
function nameOrPath(names: readonly string[]): z.ZodString {
  return z.string().trim().min(1).meta({ examples: names });
}

const emission = nameOrPath(Object.keys(emissionFamilies));

const format = numeric(
  wholeNumber.min(1).max(FORMAT, {
    error: ({ input }) =>
      `${input} is newer than format ${FORMAT}, which this release reads. Upgrade qats-lab.`,
  }),
)
  .optional()
  .describe('The version of the file format. 1 if left out.');

export const formatSchema = mapping(z.looseObject({ format }));
export const seedSchema = count(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
export const replicatesSchema = count(1, MAX_REPLICATES);

/** Listed so that editors offer them. */
const builtInParameters: Record<string, z.ZodType> = Object.fromEntries(
  Object.values(emissionFamilies).flatMap(({ parameters }) =>
    parameters.map((key) => [key, z.unknown().optional()]),
  ),
);

/** Its other keys are the emission's parameters. `createModel` checks the values. */
export const modelSchema = mapping(
  z.looseObject({
    initial: z.unknown().optional().describe('The chance of each state at position 1. Uniform if left out.'),
    transition: z
      .unknown()
      .optional()
      .describe('A matrix whose rows sum to 1, or a list of { from, matrix }.'),
    emission: emission.optional().describe('The family of the observations, or the path of a plug-in.'),
    ...builtInParameters,
  }),
);

const model = z
  .union([modelSchema, z.string().min(1)])
  .describe("A model in place of the paper's family, or the path of a model file.");

/** Its other keys are the departure's options. */
const departureObject = z.looseObject({
  use: nameOrPath(Object.keys(departures)).describe('A built-in departure, or the path of a plug-in.'),
});

const departureList = oneOrMany(mapping(departureObject, 'use'), MAX_DEPARTURES, 0).optional();

type Swept = Extract<(typeof builtInKeys)[number], { sweep: object }>;

/** A list of values for each built-in key that has them. Only n is always needed. */
const sweptKeys = Object.fromEntries(
  builtInKeys.flatMap(({ name, sweep, implied }: BuiltInKey) => {
    if (!sweep) return [];
    const list = oneOrMany(sweep.value);
    const given = name === 'n' ? list : implied === undefined ? list.optional() : list.default([implied]);
    return [[name, given.describe(sweep.description)]];
  }),
) as {
  [Key in Swept as Key['name']]: Key extends { name: 'n' } | { implied: unknown }
    ? z.ZodType<z.output<Key['sweep']['value']>[]>
    : z.ZodOptional<z.ZodType<z.output<Key['sweep']['value']>[]>>;
};

/** Its other keys are the user's own. */
const gridObject = z.looseObject({
  name: label.optional().describe('The name of this scenario in tables and figures.'),
  ...sweptKeys,
  emission: emission.optional().describe('The family that generates in this grid.'),
  model: model.optional(),
  departures: departureList.describe("The departures of this grid, in place of the file's."),
  methods: oneOrMany(label)
    .optional()
    .describe('The names of the methods to run on this grid. All if left out.'),
});

const gridSchema = mapping(gridObject);

const bound = numeric(z.number().positive()).optional();

/** Its other keys are the emission's parameters. */
const assumeObject = z.looseObject({
  emission: nameOrPath([...Object.keys(emissionFamilies), 'fitted'])
    .optional()
    .describe('The family to decode with. The one that generates if left out.'),
  fitted: z.unknown().optional().describe('Whether the model is fitted to each replicate, from m alone.'),
  p: z
    .unknown()
    .optional()
    .describe("The exit probability of the paper's chain, in place of the true chain."),
  transition: z.unknown().optional().describe('A transition matrix, in place of the true one.'),
  initial: z
    .unknown()
    .optional()
    .describe('The chance of each state at position 1, in place of the true one.'),
  ...builtInParameters,
});

/** Its other keys are the method's options. */
const methodObject = z.looseObject({
  use: nameOrPath(Object.keys(methods)).describe('A built-in method, or the path of a plug-in.'),
  name: label.optional().describe('Its name in tables and figures.'),
  implementation: word(implementations).optional(),
  assume: mapping(assumeObject, 'emission')
    .optional()
    .describe(
      'What the method is told in place of the true model: a family, parameters, a chain, or `fitted`.',
    ),
  upTo: mapping(z.strictObject({ n: bound, m: bound, s: bound }))
    .optional()
    .describe('The largest n, m and s that this method runs on.'),
});

export const methodSchema = mapping(methodObject, 'use');

/** Its other keys are the measure's options. */
const measureSchema = mapping(
  z.looseObject({
    use: nameOrPath(measureExamples).describe('A built-in measure, or the path of a plug-in.'),
    name: label.optional().describe('The column of a plug-in, or of a measure with options.'),
  }),
  'use',
);

const experimentObject = z.strictObject({
  $schema: z.string().optional().describe('Where an editor finds this schema.'),
  format,
  description: z.string().trim().nullish().describe('What the study asks, for the head of its report.'),
  seed: seedSchema.default(1).describe('With the settings, it fixes all data.'),
  replicates: replicatesSchema.default(100).describe('The number of data sets per setting.'),
  implementation: word(implementations).default('tuned').describe('For the methods that name none.'),
  emission: emission
    .optional()
    .describe('The family that generates, or the path of a plug-in. normal if left out.'),
  model: model.optional(),
  departures: departureList.describe(
    'How the simulated data depart from the model that the methods are told.',
  ),
  grid: oneOrMany(gridSchema).describe(
    'The settings: every combination of the values. Or a list of such grids.',
  ),
  methods: oneOrMany(methodSchema, MAX_METHODS).describe('The decoders to compare.'),
  measures: oneOrMany(measureSchema, MAX_MEASURES, 0)
    .default([])
    .describe('What to measure beyond time, d0, d2 and the segment counts.'),
  timeout: numeric(z.number().positive().max(MAX_TIMEOUT_SECONDS))
    .optional()
    .describe('The seconds after which one call of a plug-in counts as hung.'),
  claims: oneOrMany(claimSchema(settingKeys), undefined, 0)
    .default([])
    .describe('Statements for the report to judge.'),
  figures: oneOrMany(figureSchema, undefined, 0).default([]).describe('Figures to add to the report.'),
});

export const experimentSchema = mapping(experimentObject);
export const experimentKeys = Object.keys(experimentObject.shape);
export const gridKeys = Object.keys(gridObject.shape);
export const methodKeys = Object.keys(methodObject.shape);
export const assumeKeys = Object.keys(assumeObject.shape).filter((key) => !(key in builtInParameters));

export type ExperimentInput = z.output<typeof experimentSchema>;
export type GridInput = z.output<typeof gridSchema>;
export type ModelInput = z.output<typeof modelSchema>;
export type MethodInput = z.output<typeof methodSchema>;
export type MeasureInput = z.output<typeof measureSchema>;
