// Studies whose rows are made up, so that what the report must say is known beforehand.
import { join } from 'node:path';
import { loadExperiment } from '../../src/experiment/load.js';
import type { Experiment, Setting } from '../../src/experiment/types.js';
import { Study } from '../../src/report/study.js';
import { valueColumns } from '../../src/measures/table.js';
import { currentProvenance } from '../../src/store/provenance.js';
import { readResults } from '../../src/store/read.js';
import { PartWriter } from '../../src/store/writer.js';
import { scratch } from '../cli/harness.js';

/** A row's values, or its error, or nothing for a row that is missing. */
export type MakeRow = (row: {
  setting: Setting;
  method: string;
  replicate: number;
}) => Record<string, number> | string | undefined;

export const plausible: MakeRow = ({ setting, method, replicate }) => ({
  seconds: 1e-6 * setting.s * method.length * (9 + replicate),
  d0: (setting.nu * method.length * replicate) / setting.n,
  d2: 0.01 * (1 + (replicate % 7)),
});

/** Stores one run's rows. A value that `makeRow` leaves out is 1. */
export function store(experiment: Experiment, folder: string, makeRow: MakeRow, cpu = 'CPU A'): void {
  const writer = new PartWriter(folder, experiment, { ...currentProvenance(1), cpu });
  experiment.settings.forEach((setting, s) =>
    experiment.methods.forEach(({ name }, m) => {
      for (let replicate = 1; replicate <= experiment.replicates; replicate++) {
        const row = makeRow({ setting, method: name, replicate });
        if (row === undefined) continue;
        const error = typeof row === 'string' ? row : null;
        const values = Object.fromEntries(
          typeof row === 'string'
            ? []
            : valueColumns(experiment).map((column) => [column, Float64Array.of(row[column] ?? 1)]),
        );
        writer.add([{ setting: s, method: m, replicates: [replicate], values, error }]);
      }
    }),
  );
  writer.save();
}

/** A method that takes any option, and is never run. */
const plugin = 'export default { decode: () => [] };';

/** An experiment with its folders, and a run on a machine of its own for each of `runs`. */
export async function madeUp(file: object, ...runs: MakeRow[]) {
  const defaults = {
    seed: 1,
    replicates: 10,
    grid: { n: 1001, m: 2, s: 11, sigma: 1 },
    methods: ['qats', 'viterbi'],
  };
  const folder = scratch({ 'study.json': JSON.stringify({ ...defaults, ...file }), 'rule.mjs': plugin });
  const experiment = await loadExperiment(join(folder, 'study.json'));
  const folders = { results: join(folder, 'results'), report: join(folder, 'report') };
  runs.forEach((makeRow, i) => store(experiment, folders.results, makeRow, `CPU ${i + 1}`));
  return {
    experiment,
    folders,
    study: new Study(experiment, await readResults(experiment, folders.results)),
  };
}
