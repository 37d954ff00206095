// The options that a user passes on to sbatch.
import { InputError } from '../errors.js';

/** Options that would break the bookkeeping, each with its letter and what to do instead. */
const reserved: readonly (readonly [name: string, letter: string | null, instead: string])[] = [
  ['array', 'a', 'use --shards'],
  ['cpus-per-task', 'c', 'use --workers'],
  ['job-name', 'J', "the name is how the study's jobs are found in the queue"],
  ['clusters', 'M', 'set SLURM_CLUSTERS, which squeue reads too'],
  ['test-only', null, 'use --dry-run'],
  ['wait', 'W', 'use `qats-lab status`'],
  ['wrap', null, 'submit writes the script'],
  ['quiet', 'Q', "submit needs the job's id"],
];

/** One option, as one word or two: `['--qos=long']`, `['-p', 'short']`. */
export type SbatchOption = readonly string[];

/** Whether an option is the one of this name, in any way that sbatch takes it: `--array=1`, `--arr 1`, `-a1`. */
function isOption([word]: SbatchOption, name: string, letter: string | null): boolean {
  if (!word.startsWith('--')) return word[1] === letter;
  return name.startsWith(word.slice(2).split('=')[0]);
}

/** Groups a user's words into options, and refuses those that cannot be passed on. */
export function parseSbatchOptions(words: readonly string[]): SbatchOption[] {
  const options: string[][] = [];
  for (const word of words) {
    const last = options.at(-1);
    if (/\p{Cc}/u.test(word)) {
      throw new InputError(
        `The sbatch option ${JSON.stringify(word)} holds a line break or control character.`,
      );
    }
    if (/^--?[a-z]/i.test(word)) options.push([word]);
    else if (last?.length === 1 && !last[0].includes('=')) last.push(word);
    else throw new InputError(`"${word}" is not an sbatch option. Write each like --qos=long.`);
  }
  for (const [name, letter, instead] of reserved) {
    if (options.some((option) => isOption(option, name, letter))) {
      throw new InputError(`sbatch's --${name} cannot be passed on: ${instead}.`);
    }
  }
  return options;
}

/**
 * Our requests, then the user's. sbatch keeps the last of an option that is given twice, but it refuses
 * `--mem` beside `--mem-per-cpu`, so there ours has to go.
 */
export function overridden(ours: readonly string[], theirs: readonly SbatchOption[]): SbatchOption[] {
  const setsMemory = ([word]: SbatchOption): boolean => /^--mem(-per-[cg]pu)?(=|$)/.test(word);
  const kept = ours
    .map((word) => [word])
    .filter((option) => !(setsMemory(option) && theirs.some(setsMemory)));
  return [...kept, ...theirs];
}
