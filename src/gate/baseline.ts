// The baseline file: JSON with one line for each setting, method and measure, so that a diff shows just what changed.
import { mean } from 'simple-statistics';
import { z } from 'zod';
import { InputError, messageOf } from '../errors.js';
import { formatNumber, roundTo } from '../text/numbers.js';

/** Raise it when the file's meaning changes. Every earlier format must still be read. */
const FORMAT = 1;

/** Values are stored, and compared, to this many significant digits. Counts stay whole. */
export const STORED_DIGITS = 6;

const KIND = 'qats-lab baseline';

export const MAX_BASELINE_VALUES = 1_000_000;

/** Room for that many errors, and for several counts of work beside each. */
export const MAX_BASELINE_BYTES = 128 * 2 ** 20;

/** One measure or count of one method in one setting. */
export interface BaselineLine {
  /** In the words of `describeSetting`. */
  readonly setting: string;
  readonly method: string;
  readonly aspect: 'accuracy' | 'work';
  readonly measure: string;
  /** The `setting_id`, which tells whether two lines saw the same data. */
  readonly id: string;
  /** One for each replicate, in order. */
  readonly values: readonly number[];
}

/** JSON has no word for these. */
const unusual = { Inf: Infinity, '-Inf': -Infinity, NA: NaN };

const fileSchema = z.object({
  series: z.array(
    z.object({
      setting: z.string(),
      method: z.string(),
      aspect: z.enum(['accuracy', 'work']),
      measure: z.string(),
      id: z.string(),
      values: z
        .array(z.union([z.number(), z.enum(['Inf', '-Inf', 'NA']).transform((word) => unusual[word])]))
        .min(1),
    }),
  ),
});

/** What tells a line from all others. */
export function lineKey({ setting, method, aspect, measure }: BaselineLine): string {
  return JSON.stringify([setting, method, aspect, measure]);
}

/** The file's text. It holds no date, time or machine, so the same results always give the same bytes. */
export function formatBaseline(series: readonly BaselineLine[]): string {
  const lines = series.map(({ setting, method, aspect, measure, id, values }) =>
    JSON.stringify(
      // The mean is for whoever reads the diff.
      { setting, method, aspect, measure, mean: roundTo(mean([...values]), 4), id, values },
      (_, value: unknown) =>
        typeof value === 'number' && !Number.isFinite(value) ? formatNumber(value) : value,
    ),
  );
  return `{"kind":"${KIND}","format":${FORMAT},"series":[\n${lines.join(',\n')}\n]}\n`;
}

function parseJson(text: string, path: string): unknown {
  try {
    return JSON.parse(text);
  } catch (thrown) {
    const cause = /^<{7} /m.test(text) ? 'it holds a merge conflict' : messageOf(thrown);
    throw new InputError(`${path} is not a readable baseline: ${cause}.`);
  }
}

function notABaseline(path: string): InputError {
  return new InputError(`${path} is not a baseline that check --update wrote.`);
}

function checkFormat(format: number, path: string): void {
  if (format <= FORMAT) return;
  throw new InputError(
    `${path} is a baseline of format ${format}, and this qats-lab reads up to format ${FORMAT}. Upgrade qats-lab.`,
  );
}

/** Refuses to have any other file overwritten, or a newer baseline. A damaged one may go, as after a merge conflict. */
export function checkReplaceable(text: string, path: string): void {
  if (text.trim() !== '' && !text.includes(`"${KIND}"`)) throw notABaseline(path);
  checkFormat(Number(/"format":\s*(\d+)/.exec(text)?.[1] ?? FORMAT), path);
}

/** Reads a baseline of this or any earlier format. `path` is for messages. */
export function parseBaseline(text: string, path: string): BaselineLine[] {
  const content = parseJson(text, path);
  const head = z.object({ kind: z.literal(KIND), format: z.int().min(1) }).safeParse(content);
  if (!head.success) throw notABaseline(path);
  checkFormat(head.data.format, path);
  const file = fileSchema.safeParse(content);
  if (!file.success) {
    const [{ path: place, message }] = file.error.issues;
    throw new InputError(`${path} is damaged at ${z.core.toDotPath(place)}: ${message}.`);
  }
  const seen = new Set<string>();
  for (const key of file.data.series.map(lineKey)) {
    if (seen.has(key)) throw new InputError(`${path} is damaged: it holds ${key} twice.`);
    seen.add(key);
  }
  return file.data.series;
}
