// What work is expected to take, before any is done. The figures are fixed, so that every machine cuts a study into
// the same shards. They were fitted on the machine of docs/performance.md.
import type { Implementation } from '../decoders/decoder.js';
import type { Experiment, Setting } from '../experiment/types.js';
import type { DataGroup, Task } from './groups.js';

/** Nanoseconds to prepare and decode. */
type Cost = (setting: Setting) => number;

const viterbi: Record<Implementation, Cost> = {
  tuned: ({ n, m }) => n * (1.7 + 0.95 * m),
  textbook: ({ n, m }) => n * (5 + 12 * m + m * m),
};

const pmap: Record<Implementation, Cost> = {
  tuned: ({ n, m }) => n * (2 + 2.5 * m),
  textbook: ({ n, m }) => n * (14 + 23 * m + 2 * m * m),
};

/** About the number of QATS's probes, up to a factor. */
const probes: Cost = ({ n, s }) => s * Math.log2(2 + n / s);

/** A probe costs more once the cumulative sums have outgrown the caches. */
const tunedQats: Cost = (setting) => {
  const { n, m } = setting;
  return n * m + probes(setting) * (n * m > 2.5e6 ? 350 + 130 * m : 190 + 42 * m);
};

const costs: Readonly<Record<string, Record<Implementation, Cost>>> = {
  viterbi,
  pmap,
  qats: {
    tuned: tunedQats,
    textbook: (setting) => 11 * setting.n * setting.m + probes(setting) * (1000 + 41 * setting.m ** 3),
  },
  'coarse-viterbi': {
    tuned: (setting) => Math.min(tunedQats(setting), 2 * viterbi.tuned(setting)),
    textbook: viterbi.textbook,
  },
  hybrid: {
    tuned: ({ n, m }) => n * (4 + 8 * m),
    textbook: (setting) => 2 * pmap.textbook(setting) + viterbi.textbook(setting),
  },
  smap: {
    tuned: ({ n, m, s }) => n * s * (1 + 1.2 * m + 0.28 * m * m),
    textbook: ({ n, m, s }) => n * s * (5 * m + m * m),
  },
};

/** Seconds for one row. Nothing is known of a plug-in, which is taken to be like textbook Viterbi. */
export function taskSeconds({ setting, method }: Task): number {
  const cost = method.plugin === null ? costs[method.use]?.[method.implementation] : undefined;
  const densities = setting.emission === 'normal' ? 0 : 20 * setting.n * setting.m;
  return 1e-9 * (2500 + 0.1 * setting.n + densities + (cost ?? viterbi.textbook)(setting));
}

/** Seconds to generate one data set. */
export function generateSeconds({ setting: { n, emission } }: DataGroup): number {
  return 1e-9 * (10_000 + n * (emission === 'normal' ? 2.5 : 80));
}

/** Seconds for one whole replicate of a group, on one worker. */
export function replicateSeconds(group: DataGroup): number {
  return group.tasks.reduce((sum, task) => sum + taskSeconds(task), generateSeconds(group));
}

/** Seconds to write the report: a few for drawing, and a minute for 10⁷ rows. */
export function reportSeconds({ settings, replicates }: Experiment): number {
  return 3 + 6e-6 * replicates * settings.reduce((sum, { methods }) => sum + methods.length, 0);
}
