// Follows textbook QATS through a series, for figures 8 to 10.
import { cumulativeSums, segmentScores, type CumulativeSums } from '../decoders/cumulative-sums.js';
import { baseBytes, type Problem } from '../decoders/decoder.js';
import { LocalScores } from '../decoders/qats/local-scores.js';
import type { QatsOptions } from '../decoders/qats/options.js';
import { segment, type Stage } from '../decoders/qats/textbook.js';
import { methods } from '../decoders/table.js';
import { regimeAt } from '../hmm/model.js';
import { changePointsOf, type Path, type Segment } from '../hmm/path.js';
import { Workspace } from '../kernels/workspace.js';
import type { Span } from '../report/figures/series/thin.js';
import { around } from './focus.js';
import type { Maps } from './maps.js';

/** A map of H³ takes n²m³/2 steps. These bounds keep that to some seconds. */
export const MOST_MAPPED = { n: 2001, m: 10 };

/** Of a longer window, a part is mapped that is five times as long as the segment in question, and at least this. */
const LEAST_PART = 200;

/** QATS just after it has examined one window. */
export interface Snapshot {
  /** Counted from 1, over all windows examined. */
  readonly number: number;
  readonly window: Span;
  /** The paper's intervals S with their states ẑ: settled before the window, new inside it, waiting after it. */
  readonly intervals: readonly Segment[];
}

/** One run of QATS. */
export interface Trace {
  readonly data: CumulativeSums;
  readonly scores: LocalScores;
  readonly turns: readonly Stage[];
  /** If not, the decoder goes on to mend the last stage's path. */
  readonly isPossible: boolean;
}

function sumsOf(problem: Problem): CumulativeSums {
  const { model, observations } = problem;
  const shape = {
    length: observations.length,
    states: model.states,
    regimes: model.regimes.length,
    segments: 1,
  };
  const { qats } = methods;
  return cumulativeSums(problem, new Workspace(baseBytes(shape) + qats.bytes(shape, qats.options.parse({}))));
}

/** The pieces of a window with the states that attain its score. The decoder needs only the cuts, so it skips this. */
function piecesOf(data: CumulativeSums, { left, right, previous, cuts }: Stage): Segment[] {
  const { model } = data;
  const own = new Float64Array(model.states);
  let best = [{ score: 0, state: previous, pieces: [] as Segment[] }];
  [left, ...cuts].forEach((start, piece) => {
    const end = cuts[piece] ?? right + 1;
    const { logMatrix } = regimeAt(model, start);
    segmentScores(data, start, end, own);
    best = Array.from(own, (inside, state) => {
      const entry = (from: number): number =>
        start === 0 ? Math.log(model.initial[state]) : logMatrix[from * model.states + state];
      return best
        .filter((before) => piece === 0 || before.state !== state)
        .map((before) => ({
          score: before.score + entry(before.state) + inside,
          state,
          pieces: [...before.pieces, { start, end, state }],
        }))
        .reduce((one, other) => (other.score > one.score ? other : one));
    });
  });
  return best.reduce((one, other) => (other.score > one.score ? other : one)).pieces;
}

export function traceQats(problem: Problem, options: QatsOptions): Trace {
  const data = sumsOf(problem);
  const scores = new LocalScores(data);
  const turns: Stage[] = [];
  const isPossible = segment(scores, options, new Uint8Array(problem.observations.length), (turn) =>
    turns.push(turn),
  );
  return { data, scores, turns, isPossible };
}

export function stagesOf({ data, turns }: Trace): Snapshot[] {
  let intervals: Segment[] = [];
  return turns.map((turn, index) => {
    const window = { start: turn.left, end: turn.right + 1 };
    intervals = [
      ...intervals.filter(({ end }) => end <= window.start),
      ...piecesOf(data, turn),
      ...intervals.filter(({ start }) => start >= window.end),
    ];
    return { number: index + 1, window, intervals };
  });
}

/** Probes H² and H³ at every point of a window, or of the part of it that is `shown`. */
export function mapsOf(
  scores: LocalScores,
  turn: Pick<Stage, 'left' | 'right' | 'previous'>,
  truth: Path,
  shown: Span = { start: turn.left, end: turn.right + 1 },
): Maps {
  const [left, right] = [shown.start, shown.end - 1];
  const length = right - left + 1;
  const constant = scores.open(turn.left, turn.right, turn.previous).one().score;
  // With zeros in the model there may be no possible constant path to compare with.
  const areGains = Number.isFinite(constant);
  const base = areGains ? constant : 0;
  const two = new Float64Array(length).fill(NaN);
  const three = new Float64Array(length * length).fill(NaN);
  for (let k1 = left + 1; k1 <= right; k1++) {
    two[k1 - left] = scores.two(k1) - base;
    for (let k2 = k1 + 1; k2 <= right; k2++)
      three[(k1 - left) * length + k2 - left] = scores.three(k1, k2) - base;
  }
  const changes = changePointsOf(truth).filter((point) => point > left && point <= right);
  return { window: shown, two, three, areGains, changes };
}

/** What QATS searched in one stage. */
export interface Search {
  /** Counted from 1. */
  readonly stage: number;
  readonly window: Span;
  /** Of the window, or of a part of it. */
  readonly maps: Maps;
  /** What the two searches returned, with the gains over the best constant path. */
  readonly found: readonly { readonly cuts: readonly number[]; readonly gain: number }[];
  /** The true segment that the window was settled without. */
  readonly overlooked?: Segment;
}

/**
 * The stage that settled most of an overlooked segment. Without one, as in the paper, a window that has a settled
 * state before it and is split in three, or else the first. Undefined if the window has no room for a change point.
 */
export function searchOf({ scores, turns }: Trace, truth: Path, overlooked?: Segment): Search | undefined {
  const meritOf = ({ left, right, cuts }: Stage): number => {
    if (!overlooked) return Number(left > 0 && cuts.length === 2);
    return cuts.length > 0 ? 0 : Math.min(right + 1, overlooked.end) - Math.max(left, overlooked.start);
  };
  const turn = turns.reduce((best, other) => (meritOf(other) > meritOf(best) ? other : best));
  const window = { start: turn.left, end: turn.right + 1 };
  if (window.end - window.start < 3) return undefined;
  let shown = window;
  if (overlooked && window.end - window.start > MOST_MAPPED.n) {
    const length = Math.min(Math.max(LEAST_PART, 5 * (overlooked.end - overlooked.start)), MOST_MAPPED.n);
    // A segment that is too long to show has an end within the window, unless it covers that.
    const end = overlooked.start > window.start ? overlooked.start : overlooked.end;
    shown = around(
      overlooked.end - overlooked.start < length ? overlooked : { start: end, end },
      length,
      window,
    );
  }
  const found = [turn.two, turn.three]
    .filter(({ score }) => score > -Infinity)
    .map(({ cuts, score }) => ({ cuts, gain: score - turn.one.score }));
  return {
    stage: turns.indexOf(turn) + 1,
    window,
    maps: mapsOf(scores, turn, truth, shown),
    found,
    overlooked,
  };
}

/**
 * The maps of the whole series with its noise taken out, as section 3.1 studies them: each observation's
 * log-densities are replaced by their means over all positions of the same true state.
 */
export function noiselessMaps({ model, observations }: Problem, truth: Path): Maps {
  const means = Array.from({ length: model.states }, (_, actual) => {
    const own = observations.filter((value, k) => truth[k] === actual && !Number.isNaN(value));
    return Array.from(model.initial, (_, state) =>
      own.reduce((sum, value) => sum + model.emission.logDensity(value, state) / own.length, 0),
    );
  });
  const emission = { logDensity: (actual: number, state: number) => means[actual][state], sample: () => NaN };
  const data = sumsOf({ model: { ...model, emission }, observations: Float64Array.from(truth) });
  return mapsOf(new LocalScores(data), { left: 0, right: truth.length - 1, previous: 0 }, truth);
}
