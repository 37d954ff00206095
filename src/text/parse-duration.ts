import { InputError } from '../errors.js';

const [MINUTE, HOUR, DAY] = [60, 3600, 86_400];

const units: readonly (readonly [spelling: RegExp, seconds: number])[] = [
  [/^(ms|msecs?|milliseconds?)$/, 0.001],
  [/^(s|secs?|seconds?)$/, 1],
  [/^(m|mins?|minutes?)$/, MINUTE],
  [/^(h|hrs?|hours?)$/, HOUR],
  [/^(d|days?)$/, DAY],
  [/^(w|weeks?)$/, 7 * DAY],
];

/** The formats of `sbatch --time`, each with what its fields count. */
const slurmFormats: readonly (readonly [format: RegExp, seconds: readonly number[]])[] = [
  [/^(\d*\.?\d+)$/, [MINUTE]],
  [/^(\d+):(\d+)$/, [MINUTE, 1]],
  [/^(\d+):(\d+):(\d+)$/, [HOUR, MINUTE, 1]],
  [/^(\d+)-(\d+)(?::(\d+))?(?::(\d+))?$/, [DAY, HOUR, MINUTE, 1]],
];

function asSlurmWritesIt(text: string): number | undefined {
  if (text === 'unlimited' || text === 'infinite') return Infinity;
  for (const [format, seconds] of slurmFormats) {
    const fields = format.exec(text);
    if (fields) return seconds.reduce((sum, unit, i) => sum + unit * Number(fields[i + 1] ?? 0), 0);
  }
  return undefined;
}

/** NaN unless the whole text is a series of amounts with units. */
function asPeopleWriteIt(text: string): number {
  let seconds = 0;
  const rest = text.replace(
    /(\d*\.?\d+) *([a-z]+)(?:,? +(?:and +)?)?/gy,
    (_, amount: string, unit: string) => {
      seconds += Number(amount) * (units.find(([spelling]) => spelling.test(unit))?.[1] ?? NaN);
      return '';
    },
  );
  return rest === '' ? seconds : NaN;
}

/**
 * The seconds in a duration such as `90s`, `1h30m` or `1.5 hours`, or in one of Slurm's formats: `1:30:00`, `2-12`,
 * `UNLIMITED`. As in Slurm, a bare `30` is minutes and `1:30` is minutes and seconds.
 */
export function parseDuration(text: string): number {
  const plain = text.trim().toLowerCase();
  const seconds = plain.length > 100 ? NaN : (asSlurmWritesIt(plain) ?? asPeopleWriteIt(plain));
  if (seconds > 0) return seconds;
  throw new InputError(
    `"${text}" is not a duration above zero. Write it like 90s, 45min, 1h30m, 1:30:00 or 2-12 (days-hours).`,
  );
}
