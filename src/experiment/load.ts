import { resolve } from 'node:path';
import { resolveClaims } from './claims.js';
import { check } from '../document/check.js';
import { isMapping } from '../document/keys.js';
import { SourceFile } from '../document/source-file.js';
import { resolveMeasures } from './measures.js';
import { checkMethodFits } from './method-fits.js';
import { checkNames, resolveMethod } from './methods.js';
import { refuseMisplacedKeys } from './misplaced.js';
import { applyOnly } from './only.js';
import { findExperiment } from './paths.js';
import { stemOf } from '../plugins/file.js';
import { experimentSchema, formatSchema, replicatesSchema, seedSchema } from './schema.js';
import { resolveSettings } from './settings.js';
import type { Experiment, MethodEntry, Overrides } from './types.js';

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
  const around = { implementation: input.implementation, measures };
  const methods: MethodEntry[] = [];
  for (const [i, method] of input.methods.entries()) {
    methods.push(await file.at(['methods', i], () => resolveMethod(method, file.folder, around)));
  }
  checkNames(methods);

  const reaches = methods.map(({ name }, i) => ({ name, upTo: input.methods[i].upTo }));
  const settings = await resolveSettings(file, input, reaches);
  for (const [i, method] of methods.entries())
    await file.at(['methods', i], () => checkMethodFits(method, settings));

  return {
    name: stemOf(file.path),
    path: resolve(file.path),
    source: file.text,
    description: input.description ?? null,
    overrides,
    seed,
    replicates,
    ...(only === undefined ? { settings, methods } : applyOnly({ settings, methods }, only)),
    measures,
    timeout: input.timeout ?? null,
    claims: resolveClaims(input.claims, { settings, methods, measures }),
  };
}

/**
 * Reads and checks an experiment, and expands its grids. Any mistake is an `InputError` that names file and line.
 * @param experiment The path of a YAML or JSON file, or the name of a shipped experiment.
 */
export async function loadExperiment(experiment: string, overrides: Overrides = {}): Promise<Experiment> {
  const checked = checkOverrides(overrides);
  const file = await SourceFile.read(findExperiment(experiment));
  return file.at([], () => resolveFile(file, checked));
}
