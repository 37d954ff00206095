// What work is expected to take, before any is done. The figures are fixed, so that every machine cuts a study into
// the same shards. They were fitted on one core of an AMD EPYC.
import { methods } from '../decoders/table.js';
import { departuresCost } from '../experiment/departures.js';
import type { Experiment } from '../experiment/types.js';
import { emissionCost } from '../hmm/emissions/index.js';
import { fitNanoseconds } from '../hmm/fit/fit-model.js';
import { isInterpreted } from '../plugins/file.js';
import { fittedFamily } from './fitted.js';
import type { DataGroup, Task } from './groups.js';

/** Seconds for one row. Nothing is known of a plug-in, which is taken to be like textbook Viterbi. */
export function taskSeconds({ setting, method }: Task): number {
  const { n, m, s, emission } = setting;
  const cost =
    method.plugin === null ? methods[method.use].cost[method.implementation] : methods.viterbi.cost.textbook;
  const { density, tunedDensity = density } = emissionCost(emission);
  const densities =
    (method.plugin === null && method.implementation === 'tuned' ? tunedDensity : density) * n * m;
  // The series goes to an interpreter through a pipe, and the path comes back.
  const exchange = isInterpreted(method.plugin) ? 1e6 + 30 * n : 0;
  return (
    1e-9 * (2500 + 0.1 * n + densities + exchange + cost({ length: n, states: m, regimes: 1, segments: s }))
  );
}

/** Seconds to generate one data set. */
function generateSeconds({ setting }: DataGroup): number {
  const { n, emission } = setting;
  return 1e-9 * (10_000 + n * (emissionCost(emission).sample + departuresCost(setting)));
}

/** Seconds for the fits that some tasks of one group need: one for each family. */
export function fitSeconds(tasks: readonly Task[]): number {
  const families = new Set(tasks.flatMap((task) => fittedFamily(task) ?? []));
  return [...families].reduce(
    (sum, family) => sum + 1e-9 * fitNanoseconds(tasks[0].setting.n, tasks[0].setting.m, family),
    0,
  );
}

/** Seconds for one replicate of a group on one worker: its data, and the fits and the rows of `tasks`. */
export function replicateSeconds(group: DataGroup, tasks = group.tasks): number {
  return tasks.reduce((sum, task) => sum + taskSeconds(task), generateSeconds(group) + fitSeconds(tasks));
}

/** Seconds to write the report: a few for drawing, and a minute for 10⁷ rows. */
export function reportSeconds({ settings, replicates }: Experiment): number {
  return 3 + 6e-6 * replicates * settings.reduce((sum, { methods }) => sum + methods.length, 0);
}
