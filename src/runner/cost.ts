// What work is expected to take, before any is done. The figures are fixed, so that every machine cuts a study into
// the same shards. They were fitted on the machine of docs/performance.md.
import type { Implementation } from '../decoders/decoder.js';
import type { Experiment, Setting } from '../experiment/types.js';
import type { DataGroup, Task } from './groups.js';

/** Nanoseconds to prepare and decode. */
type Cost = (setting: Setting) => number;

const viterbi: Record<Implementation, Cost> = {
  tuned: ({ n, m }) => n * (2 + 1.2 * m),
  textbook: ({ n, m }) => n * (8 * m + 1.5 * m * m),
};

const pmap: Record<Implementation, Cost> = {
  tuned: ({ n, m }) => n * (4 + 3 * m),
  textbook: ({ n, m }) => n * (25 * m + 1.5 * m * m),
};

const costs: Readonly<Record<string, Record<Implementation, Cost>>> = {
  viterbi,
  pmap,
  qats: {
    tuned: ({ n, m, s }) => n * m + s * Math.log2(2 + n / s) * (300 + 100 * m),
    textbook: ({ n, m, s }) => 8 * n * m + s * Math.log2(2 + n / s) * (1000 + 120 * m ** 3),
  },
  'coarse-viterbi': viterbi,
  hybrid: {
    tuned: (setting) => 3 * pmap.tuned(setting) + viterbi.textbook(setting) / 2,
    textbook: (setting) => 2 * pmap.textbook(setting) + viterbi.textbook(setting),
  },
  smap: {
    tuned: ({ n, m, s }) => 2 * n * m * s,
    textbook: ({ n, m, s }) => 3 * n * m * m * s,
  },
};

/** Seconds for one row. Nothing is known of a plug-in, which is taken to be like textbook Viterbi. */
export function taskSeconds({ setting, method }: Task): number {
  const cost = method.plugin === null ? costs[method.use]?.[method.implementation] : undefined;
  const densities = setting.emission === 'normal' ? 0 : 20 * setting.n * setting.m;
  return 1e-9 * (3000 + densities + (cost ?? viterbi.textbook)(setting));
}

/** Seconds to generate one data set. */
export function generateSeconds({ setting: { n, emission } }: DataGroup): number {
  return 1e-9 * (10_000 + n * (emission === 'normal' ? 4 : 80));
}

/** Seconds for one whole replicate of a group, on one worker. */
export function replicateSeconds(group: DataGroup): number {
  return group.tasks.reduce((sum, task) => sum + taskSeconds(task), generateSeconds(group));
}

/** Seconds to write the report: a few for drawing, and a minute for 10⁷ rows. */
export function reportSeconds({ settings, replicates }: Experiment): number {
  return 3 + 6e-6 * replicates * settings.reduce((sum, { methods }) => sum + methods.length, 0);
}
