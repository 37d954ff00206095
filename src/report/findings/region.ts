// Says in a few words where in the grid some settings lie.
import { valueAt } from '../../experiment/keys.js';
import type { Setting } from '../../experiment/types.js';
import { keysInUse, print, symbolOf } from '../labels.js';
import { chooseAxis, valuesOfKey } from '../sweeps.js';

/** Such as `p ≤ 10⁻⁴`, with the settings that meet it. */
interface Region {
  readonly text: string;
  readonly settings: readonly Setting[];
  /** For a lower or an upper limit: its key's symbol, its sign and its value. */
  readonly limit?: readonly string[];
}

/** With more conditions than this, trying all their pairs would take too long. */
const MOST_TO_PAIR = 150;

/** Each condition on one key that some of the settings meet. Those on the axis come first, and so win a tie. */
function conditionsOn(all: readonly Setting[]): Region[] {
  const axis = chooseAxis(all);
  // The s of a user's own chain only follows from other keys.
  const keys = keysInUse(all).filter(
    (key) => key !== 's' || all.every(({ model }) => model.transition === undefined),
  );
  return keys
    .sort((a, b) => Number(b === axis) - Number(a === axis))
    .flatMap((key) => {
      const values = valuesOfKey(all, key).filter((value) => value !== null);
      const ranks = all.map((setting) => values.findIndex((value) => value === valueAt(setting, key)));
      return values.flatMap((value, i) => {
        const region = (sign: string, meets: (rank: number) => boolean): Region => ({
          text: `${symbolOf(key)} ${sign} ${print.value(value, key)}`,
          limit: sign === '=' ? undefined : [symbolOf(key), sign, print.value(value, key)],
          settings: all.filter((_, j) => ranks[j] >= 0 && meets(ranks[j])),
        });
        const isInner = i > 0 && i < values.length - 1 && values.every((one) => typeof one === 'number');
        return [
          region('=', (rank) => rank === i),
          ...(isInner ? [region('≤', (rank) => rank <= i), region('≥', (rank) => rank >= i)] : []),
        ];
      });
    });
}

/** Such as `m = 2 and σ = 1`, or `0.1 ≤ p ≤ 0.5`. */
function both(first: Region, second: Region): string {
  const isRange = first.limit?.[1] === '≥' && second.limit?.[1] === '≤' && first.limit[0] === second.limit[0];
  return isRange ? `${first.limit[2]} ≤ ${second.text}` : `${first.text} and ${second.text}`;
}

function pairsOf(conditions: readonly Region[]): Region[] {
  if (conditions.length > MOST_TO_PAIR) return [];
  return conditions.flatMap((first, i) => {
    const met = new Set(first.settings);
    return conditions.slice(i + 1).map((second) => ({
      text: both(first, second),
      settings: second.settings.filter((one) => met.has(one)),
    }));
  });
}

/**
 * A condition on one or two keys that describes the `chosen` among `all` settings. It is met by `exactly` those, or else
 * by a third of them or more and no other (`some`), or else by all of them and at most half of the others (`more`).
 */
export function regionOf(
  chosen: readonly Setting[],
  all: readonly Setting[],
): { text: string; covers: 'exactly' | 'some' | 'more' } | undefined {
  const inside = new Set(chosen);
  const singles = conditionsOn(all);
  const candidates = [...singles, ...pairsOf(singles)].map(({ text, settings }, i) => {
    const hits = settings.filter((one) => inside.has(one)).length;
    // Two conditions are harder to read than one, and must be that much better.
    return { text, hits, misses: settings.length - hits, cost: i < singles.length ? 1 : 1.5 };
  });
  const exact = candidates.find(({ hits, misses }) => hits === chosen.length && misses === 0);
  if (exact) return { text: exact.text, covers: 'exactly' };
  const [some] = candidates
    .filter(({ hits, misses }) => misses === 0 && 3 * hits >= chosen.length)
    .sort((a, b) => b.hits / b.cost - a.hits / a.cost);
  if (some) return { text: some.text, covers: 'some' };
  const [more] = candidates
    .filter(({ hits, misses }) => hits === chosen.length && 2 * misses <= all.length - hits)
    .sort((a, b) => a.misses * a.cost - b.misses * b.cost);
  return more && { text: more.text, covers: 'more' };
}
