import { basename, dirname } from 'node:path';
import { shippedFolder } from '../experiment/paths.js';
import { quoteForShell } from '../text/escape.js';
import type { Study } from './study.js';

/** The command that makes these results again. A user's file is named without its folder. */
export function reproducingCommand(study: Study): string {
  const { name, path, overrides, seed, replicates } = study.experiment;
  const isShipped = dirname(path) === shippedFolder;
  const words = ['qats-lab', 'run', isShipped ? name : basename(path).replace(/^-/, './-')];
  if (overrides.seed !== undefined) words.push('--seed', String(seed));
  // The highest replicate that was tried, for a report on a study that was run with fewer than its file asks for.
  const tried = study.results.cells.reduce(
    (most, { run, failures }) =>
      [...failures.keys()].reduce(
        (a, b) => Math.max(a, b),
        Math.max(most, run.findLastIndex((index) => index >= 0) + 1),
      ),
    0,
  );
  if (overrides.replicates !== undefined || tried < replicates) words.push('--replicates', String(tried));
  for (const filter of [overrides.only ?? []].flat()) words.push('--only', filter);
  return words.map(quoteForShell).join(' ');
}
