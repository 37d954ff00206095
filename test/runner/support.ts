import { join } from 'node:path';
import { loadExperiment } from '../../src/experiment/load.js';
import type { Experiment } from '../../src/experiment/types.js';
import { valueColumns } from '../../src/measures/table.js';
import { dataGroups } from '../../src/runner/groups.js';
import { Simulation } from '../../src/runner/replicate.js';
import type { RowBlock } from '../../src/store/columns.js';
import { listParts } from '../../src/store/folder.js';
import { openPart } from '../../src/store/part.js';
import { currentProvenance } from '../../src/store/provenance.js';
import { PartWriter } from '../../src/store/writer.js';
import { scratch } from '../cli/harness.js';

const tiny = { seed: 1, replicates: 4, grid: { n: 201, m: 2, s: 5, sigma: 1 }, methods: ['qats', 'viterbi'] };

/** The text of a tiny experiment with some of its keys replaced. */
export function studyText(changes: object = {}): string {
  return JSON.stringify({ ...tiny, ...changes });
}

/** A tiny experiment with some of its keys replaced, and `files` beside it. */
export function study(changes: object = {}, files: Record<string, string> = {}): Promise<Experiment> {
  return loadExperiment(join(scratch({ ...files, 'study.yaml': studyText(changes) }), 'study.yaml'));
}

/** Made-up rows in which every value of replicate r is r + `offset`. */
export function block(
  experiment: Experiment,
  setting: number,
  method: number,
  replicates: number[],
  offset = 0,
): RowBlock {
  const values = valueColumns(experiment).map((name) => [
    name,
    Float64Array.from(replicates, (r) => r + offset),
  ]);
  return { setting, method, replicates, values: Object.fromEntries(values), error: null };
}

export function failed(setting: number, method: number, replicates: number[], error: string): RowBlock {
  return { setting, method, replicates, values: {}, error };
}

const provenance = currentProvenance(1);
let runs = 0;

/** Saves blocks as one part, of a run that is later than all before. */
export function save(experiment: Experiment, folder: string, blocks: RowBlock[]): void {
  const date = new Date(Date.UTC(2020, 0, 1, 0, 0, ++runs)).toISOString();
  const writer = new PartWriter(folder, experiment, { ...provenance, date, run: `run${runs}` });
  writer.add(blocks);
  writer.save();
}

/** Saves a made-up row for every key of an experiment. */
export function saveAll(experiment: Experiment, folder: string): void {
  const replicates = Array.from({ length: experiment.replicates }, (_, i) => i + 1);
  const blocks = experiment.settings.flatMap((_, setting) =>
    experiment.methods.map((__, method) => block(experiment, setting, method, replicates)),
  );
  save(experiment, folder, blocks);
}

/** The rows in a folder's parts, counting a key as often as it is stored. */
export function storedRows(folder: string): number {
  return listParts(folder)
    .map(openPart)
    .reduce((sum, part) => sum + ('rows' in part ? part.rows : NaN), 0);
}

/** The simulation of an experiment's first data group, and the rows of its replicates by task. A failed row throws. */
export async function simulated(changes: object, files: Record<string, string> = {}) {
  const experiment = await study(changes, files);
  const simulation = await Simulation.create(experiment, dataGroups(experiment)[0]);
  const rows = (replicate: number) =>
    simulation.run(replicate).map((outcome) => {
      if ('error' in outcome) throw new Error(outcome.error);
      return outcome.values;
    });
  return { experiment, simulation, rows };
}
