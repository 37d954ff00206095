import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../errors.js';
import { readSmallFile } from '../document/read-file.js';
import { suggestFile } from '../document/read-file.js';
import type { Experiment } from '../experiment/types.js';
import { checkWritable, publish } from '../store/folder.js';
import {
  checkReplaceable,
  formatBaseline,
  MAX_BASELINE_BYTES,
  parseBaseline,
  type Series,
} from './baseline.js';
import { type CheckResult, conclude } from './finding.js';
import { checkSize, record, type RecordOptions } from './record.js';

export interface BaselineOptions extends RecordOptions {
  /** The baseline's file. By default it is `<name>.baseline.json` beside the experiment. */
  readonly baseline?: string;
}

export function baselinePath({ path, name }: Experiment, { baseline }: BaselineOptions): string {
  return baseline ?? join(dirname(path), `${name}.baseline.json`);
}

export async function readBaseline(path: string): Promise<Series[]> {
  if (existsSync(path)) return parseBaseline(await readSmallFile(path, MAX_BASELINE_BYTES), path);
  throw new InputError(`There is no baseline ${path}.${suggestFile(path)} check --update writes one.`);
}

/** Runs an experiment afresh and writes its baseline. If any replicate fails, it writes nothing, and says why. */
export async function updateBaseline(
  experiment: Experiment,
  options: BaselineOptions = {},
): Promise<CheckResult> {
  const path = baselinePath(experiment, options);
  checkSize(experiment);
  if (existsSync(path)) {
    checkReplaceable(await readSmallFile(path, MAX_BASELINE_BYTES), path);
    if (experiment.overrides.only !== undefined) {
      throw new InputError(`With --only, --update would drop the rest of ${path}. Name a new --baseline.`);
    }
  }
  checkWritable(dirname(path));
  const { series, errors } = await record(experiment, options);
  if (errors.length > 0) return conclude(experiment.name, errors, [], [`${path} was not written.`]);
  publish(dirname(path), basename(path), Buffer.from(formatBaseline(series)));
  return conclude(experiment.name, [], [], [`Wrote ${path}.`]);
}
