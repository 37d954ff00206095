import { knownName } from '../document/keys.js';
import { InputError } from '../errors.js';
import { onlySetting } from '../experiment/only.js';
import type { Experiment, MethodEntry, Setting } from '../experiment/types.js';
import { readResults } from '../store/read.js';
import { quoteForShell } from '../text/escape.js';
import { formatCount } from '../text/numbers.js';

/** One replicate, which counts from 1. */
export interface Choice {
  readonly setting: Setting;
  readonly replicate: number;
  /** If it is the worst of a method. */
  readonly worst?: {
    readonly method: string;
    /** The method whose d₀ was subtracted for the ranking, if any. */
    readonly against?: string;
    /** As stored. */
    readonly d0: number;
    /** How many replicates were compared. */
    readonly among: number;
  };
}

/** A replicate of the experiment's only setting. */
export function chooseByNumber({ settings }: Experiment, replicate: number): Choice {
  if (settings.length === 1) return { setting: settings[0], replicate };
  const example = quoteForShell(onlySetting(settings[0], settings));
  throw new InputError(
    `There are ${formatCount(settings.length, 'setting')} to choose from. Name one, as in --only ${example}, ` +
      'or let --worst METHOD choose.',
  );
}

function methodNamed({ methods }: Experiment, typed: string): MethodEntry {
  const names = methods.map(({ name }) => name);
  return methods[names.indexOf(knownName(typed, names, 'method'))];
}

/** The stored replicate in which a method has its largest d₀, or its largest excess over another's; of equals, the first. */
export async function chooseWorst(
  experiment: Experiment,
  folder: string,
  typed: string,
  typedRival?: string,
): Promise<Choice> {
  const method = methodNamed(experiment, typed);
  const rival = typedRival === undefined ? undefined : methodNamed(experiment, typedRival);
  if (rival === method) throw new InputError(`--against must name another method than ${method.name}.`);
  const results = await readResults(experiment, folder, ['d0']);
  let found: { setting: Setting; replicate: number; d0: number } | undefined;
  let [largest, among] = [-Infinity, 0];
  for (const setting of experiment.settings) {
    const rivals = rival && results.cell(setting, rival)?.values.d0;
    results.cell(setting, method)?.values.d0.forEach((d0, index) => {
      // NaN where either row is missing. Rounding makes equal gaps tie.
      const gap = Math.round((d0 - (rival ? (rivals?.[index] ?? NaN) : 0)) * setting.n) / setting.n;
      if (!Number.isNaN(gap)) among++;
      if (gap > largest) [largest, found] = [gap, { setting, replicate: index + 1, d0 }];
    });
  }
  if (!found) {
    const wanted = rival
      ? `replicate with results of both ${method.name} and ${rival.name}`
      : `results of ${method.name}`;
    throw new InputError(`${folder} holds no ${wanted} for these settings. Run the experiment first.`);
  }
  const { setting, replicate, d0 } = found;
  return { setting, replicate, worst: { method: method.name, against: rival?.name, d0, among } };
}
