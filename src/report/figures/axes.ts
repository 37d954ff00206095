// An axis of a given length, with as many labels as it has room for.
import * as vega from 'vega';
import { powerOfTen, print } from '../labels.js';
import { shorten, textWidth } from '../render/font.js';

export const LABEL_SIZE = 10;

/** The widest that a name along an axis may be. A longer one is cut short. */
const LONGEST_NAME = 110;

export interface NumberAxis {
  readonly title: string;
  /** `symlog` is a log scale with room for 0. */
  readonly scale: 'linear' | 'log' | 'sqrt' | 'symlog';
  /** The values that it must span. */
  readonly values: readonly number[];
  /** The grid key whose values these are. They are then labelled themselves, if they fit. */
  readonly key?: string;
}

export interface NameAxis {
  readonly title: string;
  readonly names: readonly string[];
}

export type Axis = NumberAxis | NameAxis;

/** An axis as Vega-Lite takes it, less its field and title. */
export interface FittedAxis {
  readonly type: string;
  readonly scale: object;
  readonly axis: object;
  /** The width of its widest label. */
  readonly labelWidth: number;
}

/** Makes an axis or a legend show these labels, whole, for these values. */
export function labelled(values: readonly unknown[], labels: readonly string[]): object {
  const literal = (list: readonly unknown[]): string =>
    JSON.stringify(list).replace(/[\u2028\u2029]/g, (end) => `\\u${end.charCodeAt(0).toString(16)}`);
  return { labelExpr: `${literal(labels)}[indexof(${literal(values)}, datum.value)]`, labelLimit: 0 };
}

export function fitsScale(value: number, scale: string): boolean {
  return Number.isFinite(value) && (scale !== 'log' || value > 0);
}

/** The scale on which the rising values of a user's key lie most evenly. */
export function scaleFor(values: readonly number[]): NumberAxis['scale'] {
  if (values.length < 3 || values[0] < 0) return 'linear';
  const evenness = (at: readonly number[]): number =>
    Math.min(...at.slice(1).map((one, i) => one - at[i])) / (at[at.length - 1] - at[0]);
  const logs = values.map((value) => Math.log(value + (values[0] === 0 ? values[1] / 2 : 0)));
  if (evenness(logs) < 1.5 * evenness(values)) return 'linear';
  return values[0] === 0 ? 'symlog' : 'log';
}

/** An axis needs some length, even if every value is the same. A square-root scale starts from 0. */
function domainOf({ values, scale }: NumberAxis): [number, number] {
  const ends = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  const [low, high] = scale === 'sqrt' ? [Math.min(0, ends[0]), Math.max(0, ends[1])] : ends;
  if (low < high) return [low, high];
  return scale === 'log'
    ? [low / 2, 2 * high]
    : [Math.min(0, 2 * low), Math.max(0, 2 * high) || Number(low === 0)];
}

/** Every d × 10ᵏ from `low` to `high`, for the given digits d. */
function multiplesOfPowers(digits: readonly number[], low: number, high: number): number[] {
  const first = Math.floor(Math.log10(low));
  return Array.from({ length: Math.ceil(Math.log10(high)) - first + 1 }, (_, i) => first + i)
    .flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`)))
    .filter((tick) => tick >= low / 1.02 && tick <= high * 1.02);
}

/** Sets of round values, from the finest to the coarsest. */
function roundTicks({ scale, values }: NumberAxis, [low, high]: readonly number[]): number[][] {
  if (scale === 'symlog') return [[...values]];
  if (scale === 'sqrt') {
    // Far from 0 first, since thinning keeps what comes first.
    const side = (end: number): number[] =>
      end > 0
        ? [
            ...multiplesOfPowers([1, 2, 3, 4, 5, 6, 8], end / 10, end).slice(-1),
            ...multiplesOfPowers([1, 2, 5], end / 200, end).reverse(),
          ]
        : [];
    return [[0, ...side(high), ...side(-low).map((tick) => -tick)]];
  }
  if (scale === 'linear' || high < 3 * low) {
    return [8, 5, 3, 2].map((count) => vega.scale('linear')().domain([low, high]).ticks(count) as number[]);
  }
  const powers = multiplesOfPowers([1], low, high);
  const finer = [
    [1, 1.5, 2, 3, 4, 6],
    [1, 2, 5],
    [1, 3],
  ].map((digits) => multiplesOfPowers(digits, low, high));
  return [
    ...(high < 1000 * low || (low > 0.01 && high < 1000) ? finer : []),
    ...[1, 2, 3].map((step) => powers.filter((_, i) => i % step === 0)),
  ];
}

function fitNumbers(plan: NumberAxis, length: number, isVertical: boolean): FittedAxis {
  const { key, values, scale: type } = plan;
  const domain = domainOf(plan);
  const labelsOf = (ticks: readonly number[]): string[] => {
    // Beside 10⁻⁴ stands 10⁻³, and not 0.001.
    const arePowers = type.endsWith('log') && ticks.some((tick) => tick > 0 && tick < 1e-3);
    return ticks.map((tick) =>
      arePowers && tick > 0 && tick < 0.1 ? powerOfTen(tick) : print.value(tick, key),
    );
  };
  // Labels at the ends may reach a little past the panel, into the gap beside it.
  const overhang = (label: string): number => (isVertical ? 0 : textWidth(label, LABEL_SIZE) / 2 - 4);
  const ends = key === undefined ? ['0.001', '0.001'] : labelsOf(domain).map((label) => label.slice(0, 7));
  const [start, end] = ends.map((label) => Math.max(7, overhang(label)));
  const range = isVertical ? [length - start, end] : [start, length - end];
  const constant = type === 'symlog' ? values[1] / 2 : undefined;
  const position = vega.scale(type)().domain(domain).range(range);
  if (constant) position.constant(constant);

  const thin = (ticks: readonly number[]): number[] => {
    const kept: { tick: number; at: number; half: number }[] = [];
    labelsOf(ticks).forEach((label, i) => {
      const [at, half] = [
        position(ticks[i]) as number,
        isVertical ? 9 : textWidth(label, LABEL_SIZE) / 2 + 4,
      ];
      const isInside = at >= overhang(label) - 1 && at <= length - overhang(label) + 1;
      if (isInside && kept.every((other) => Math.abs(other.at - at) >= other.half + half))
        kept.push({ tick: ticks[i], at, half });
    });
    return kept.map(({ tick }) => tick);
  };
  const isRound =
    key !== undefined && values.every((value) => key === 'n' || Number(value.toPrecision(4)) === value);
  const own = isRound && (key !== 'p' || values.length <= 4) ? [[...values]] : [];
  const sets = [...own, ...roundTicks(plan, domain)].filter((ticks) => ticks.length > 1 || ticks === own[0]);
  const ticks =
    sets.find((set) => thin(set).length === set.length) ??
    sets.map(thin).reduce((most, set) => (set.length > most.length ? set : most), []);
  const labels = labelsOf(ticks);
  return {
    type: 'quantitative',
    scale: {
      type,
      domain: (isVertical ? [length, 0] : [0, length]).map(position.invert),
      constant,
      nice: false,
      ...(type !== 'log' && { zero: false }),
    },
    axis: {
      values: ticks,
      ...labelled(ticks, labels),
      labelFlush: false,
      labelOverlap: false,
    },
    labelWidth: Math.max(0, ...labels.map((label) => textWidth(label, LABEL_SIZE))),
  };
}

export function fitAxis(plan: Axis, length: number, isVertical: boolean): FittedAxis {
  if ('scale' in plan) return fitNumbers(plan, length, isVertical);
  const labels = plan.names.map((name) => shorten(name, LABEL_SIZE, LONGEST_NAME));
  const labelWidth = Math.max(...labels.map((label) => textWidth(label, LABEL_SIZE)));
  const isTurned = !isVertical && labelWidth + 6 > length / plan.names.length;
  return {
    type: 'nominal',
    scale: { type: 'band', domain: plan.names, padding: 0 },
    axis: {
      labelAngle: isTurned ? -90 : 0,
      ...labelled(plan.names, labels),
      labelOverlap: true,
      grid: isVertical,
      tickBand: 'extent',
    },
    labelWidth,
  };
}
