// Release 0.1.0 took a power such as `sigma: 2^-0.5` from the engine, at times one bit off. Its rows and baselines then
// have other ids and other data. A study that was begun so goes on with the value that it was begun with.
import { reloadWithPowers } from '../experiment/load.js';
import { type Experiment, methodAt } from '../experiment/types.js';
import type { Powers } from '../text/power.js';
import { listParts } from './folder.js';
import { openPart } from './part.js';

/** Each try reads the file again. */
const MOST_TRIES = 200;

/** The doubles next to `value`, on both sides. */
function neighbours(value: number): number[] {
  const [bits] = new BigInt64Array(Float64Array.of(value).buffer);
  return [...new Float64Array(BigInt64Array.of(bits - 1n, bits + 1n).buffer)];
}

/** The values to try: all powers as this engine computes them, then each power one bit off, then each pair of them. */
function* changes(exact: Powers): Generator<[string, number][]> {
  const fromEngine = (key: string): number =>
    key
      .split('^')
      .map(Number)
      .reduce((base, exponent) => base ** exponent);
  yield [...exact.keys()].map((key) => [key, fromEngine(key)]);
  const singles = [...exact].flatMap(([key, value]) =>
    neighbours(value).map((other): [string, number] => [key, other]),
  );
  for (const one of singles) yield [one];
  for (const one of singles) for (const other of singles) if (one[0] < other[0]) yield [one, other];
}

/**
 * The experiment with those values of its powers under which most of `stored` belongs to it.
 * @param idsOf What would be stored of an experiment.
 */
export async function withStoredPowers(
  experiment: Experiment,
  stored: ReadonlySet<string>,
  idsOf: (experiment: Experiment) => string[],
): Promise<Experiment> {
  const count = (one: Experiment): number => new Set(idsOf(one).filter((id) => stored.has(id))).size;
  const exact: Powers = new Map(Object.entries(experiment.powers ?? {}));
  let best = { experiment, powers: exact, count: count(experiment) };
  let tries = 0;
  for (const change of changes(exact)) {
    if (exact.size === 0 || best.count === stored.size || ++tries > MOST_TRIES) break;
    const powers = new Map([...best.powers, ...change]);
    // One bit may be just what takes a value out of its range.
    const other = await reloadWithPowers(experiment, powers).catch(() => experiment);
    if (count(other) > best.count) best = { experiment: other, powers, count: count(other) };
  }
  return best.experiment;
}

function cellIds({ settings, methods }: Experiment): string[] {
  return settings.flatMap((setting) =>
    methods.flatMap((method) => {
      const { id, earlierIds } = methodAt(method, setting);
      return [id, ...earlierIds].map((one) => `${setting.id} ${one}`);
    }),
  );
}

/** The experiment as it was when the rows in `folder` were made. Nearly always that is the experiment itself. */
export async function asStored(experiment: Experiment, folder: string): Promise<Experiment> {
  if (!experiment.powers) return experiment;
  const stored = new Set<string>();
  for (const path of listParts(folder)) {
    const part = openPart(path);
    if ('reason' in part) continue;
    for (const [settingId, methodId] of await part.stretches()) stored.add(`${settingId} ${methodId}`);
  }
  return withStoredPowers(experiment, stored, cellIds);
}
