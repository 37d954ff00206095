import { InputError } from '../errors.js';
import { describeSetting } from '../experiment/keys.js';
import type { Experiment, Setting } from '../experiment/types.js';
import { readResults } from '../store/read.js';
import { matchName, suggestName } from '../text/nearest.js';
import { formatCount } from '../text/numbers.js';

/** One replicate, which counts from 1. */
export interface Choice {
  readonly setting: Setting;
  readonly replicate: number;
  /** If it is the worst of a method: that method's name, its stored d₀, and how many rows were compared. */
  readonly worst?: { readonly method: string; readonly d0: number; readonly among: number };
}

/** A replicate of the experiment's only setting. */
export function chooseByNumber({ settings }: Experiment, replicate: number): Choice {
  if (settings.length === 1) return { setting: settings[0], replicate };
  const example = describeSetting(settings[0]).replaceAll(', ', ',');
  throw new InputError(
    `There are ${formatCount(settings.length, 'setting')} to choose from. Name one, as in --only ${example}, ` +
      'or let --worst METHOD choose.',
  );
}

/** The stored replicate in which a method has its largest d₀; of equals, the first. */
export async function chooseWorst(experiment: Experiment, typed: string, folder: string): Promise<Choice> {
  const names = experiment.methods.map(({ name }) => name);
  const method = matchName(typed, names);
  if (method === undefined)
    throw new InputError(`There is no method "${typed}". ${suggestName(typed, names)}`);
  const methods = experiment.methods.filter(({ name }) => name === method);
  const results = await readResults(experiment, folder, ['d0']);
  let found: { setting: Setting; replicate: number } | undefined;
  let [d0, among] = [-1, 0];
  for (const setting of experiment.settings) {
    const cell = results.cell(setting, methods[0]);
    among += cell?.count ?? 0;
    cell?.values.d0.forEach((value, index) => {
      if (value > d0) [d0, found] = [value, { setting, replicate: index + 1 }];
    });
  }
  if (found) return { ...found, worst: { method, d0, among } };
  throw new InputError(
    `${folder} holds no results of ${method} for these settings. Run the experiment first.`,
  );
}
