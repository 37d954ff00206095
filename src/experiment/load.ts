import { resolve } from 'node:path';
import { withLoadingLimit } from '../plugins/import.js';
import { LEAST_LOADING_SECONDS } from '../plugins/time-limit.js';
import { resolveClaims } from './claims.js';
import { resolveFigures } from './figures.js';
import { check } from '../document/check.js';
import { isMapping } from '../document/keys.js';
import { SourceFile } from '../document/source-file.js';
import { FIT_TIME, type MeasureEntry, measureNames } from '../measures/table.js';
import { checkFitColumn, reservedColumns, resolveMeasures } from './measures.js';
import { checkNames, findMethod, resolveInSettings, type WrittenMethod } from './methods.js';
import { keysOf } from './keys.js';
import { refuseMisplacedKeys } from './misplaced.js';
import { applyOnly } from './only.js';
import { findExperiment } from './paths.js';
import { stemOf } from '../plugins/file.js';
import { type Powers, withPowers } from '../text/power.js';
import {
  type ExperimentInput,
  experimentSchema,
  formatSchema,
  replicatesSchema,
  seedSchema,
} from './schema.js';
import { resolveSettings } from './settings.js';
import type { Experiment, Overrides } from './types.js';

/** How long an emission or a departure may take to load, where the file has no `timeout`. */
const USUAL_LOADING_SECONDS = 60;

/** The flags that were given, with their numbers read. */
function checkOverrides({
  seed,
  replicates,
  only,
}: Overrides): Overrides & { seed?: number; replicates?: number } {
  return {
    ...(seed === undefined ? {} : { seed: check(seedSchema, seed, '--seed') }),
    ...(replicates === undefined ? {} : { replicates: check(replicatesSchema, replicates, '--replicates') }),
    ...(only === undefined ? {} : { only }),
  };
}

/** The settings and the methods, each method checked in each setting that it runs on. */
async function resolveDesign(
  file: SourceFile,
  input: ExperimentInput,
  measures: readonly MeasureEntry[],
): Promise<Pick<Experiment, 'settings' | 'methods'>> {
  const written: WrittenMethod[] = [];
  for (const [i, method] of input.methods.entries()) {
    written.push(await file.at(['methods', i], () => findMethod(method, file.folder, input.implementation)));
  }
  checkNames(written);
  const columns = [...reservedColumns, ...measureNames({ measures }), FIT_TIME];
  const around = {
    settings: await resolveSettings(file, input, written, columns),
    measures,
    folder: file.folder,
  };
  const resolved: Awaited<ReturnType<typeof resolveInSettings>>[] = [];
  for (const [i, method] of written.entries()) {
    resolved.push(await file.at(['methods', i], () => resolveInSettings(method, around)));
  }
  const settings = around.settings.map((setting) => {
    const variants = resolved.flatMap((method) => method.variants.get(setting) ?? []);
    return variants.length === 0
      ? setting
      : { ...setting, variants: Object.fromEntries(variants.map((variant) => [variant.name, variant])) };
  });
  return { settings, methods: resolved.map(({ entry }) => entry) };
}

async function resolveFile(
  file: SourceFile,
  overrides: ReturnType<typeof checkOverrides>,
): Promise<Experiment> {
  // A newer format comes first, since it explains any key that this release does not know.
  if (isMapping(file.value)) {
    check(formatSchema, file.value, 'The file');
    refuseMisplacedKeys(file.value);
  }
  const written = check(experimentSchema, file.value, 'An experiment file');
  const { seed = written.seed, replicates = written.replicates, only } = overrides;
  const input = { ...written, seed };

  const measures = resolveMeasures(input.measures, file.folder);
  const seconds = Math.max(input.timeout ?? USUAL_LOADING_SECONDS, LEAST_LOADING_SECONDS);
  const { settings, methods } = await withLoadingLimit(seconds, () => resolveDesign(file, input, measures));
  checkFitColumn({ measures, methods });

  return {
    name: stemOf(file.path),
    path: resolve(file.path),
    source: file.text,
    description: input.description ?? null,
    overrides,
    seed,
    replicates,
    keys: keysOf(settings),
    ...(only === undefined ? { settings, methods } : applyOnly({ settings, methods }, only)),
    measures,
    timeout: input.timeout ?? null,
    claims: resolveClaims(input.claims, { settings, methods, measures }),
    figures: resolveFigures(input.figures, { settings, methods, measures }),
  };
}

/**
 * Reads and checks an experiment, and expands its grids. Any mistake is an `InputError` that names file and line.
 * @param experiment The path of a YAML or JSON file, or the name of a shipped experiment.
 */
export async function loadExperiment(experiment: string, overrides: Overrides = {}): Promise<Experiment> {
  const checked = checkOverrides(overrides);
  const file = await SourceFile.read(findExperiment(experiment));
  const powers: Powers = new Map();
  const loaded = await withPowers(powers, () => file.at([], () => resolveFile(file, checked)));
  return powers.size > 0 ? { ...loaded, powers: Object.fromEntries(powers) } : loaded;
}

/** An experiment read again from its text, with other values for its powers. */
export async function reloadWithPowers(experiment: Experiment, powers: Powers): Promise<Experiment> {
  const file = new SourceFile(experiment.path, experiment.source);
  const { settings, methods, claims } = await withPowers(powers, () =>
    resolveFile(file, checkOverrides(experiment.overrides)),
  );
  return { ...experiment, settings, methods, claims };
}
