import { regimeAt, regimeIndex } from '../../hmm/model.js';
import { firstZero, segmentScores, type CumulativeSums } from '../cumulative-sums.js';

/**
 * The maps H¹, H² and H³ of section 2.3 on one window: the best log local likelihood with one, two or three
 * segments, at O(m), O(m²) and O(m³) a probe. A change point is the first position of the new segment.
 * All scores of a window are off by one constant, since the densities are relative to each position's largest.
 */
export class LocalScores {
  /** The window's first and last position, the paper's ℓ and r, counted from 0. */
  left = 0;
  right = 0;
  /** The curves that were last searched. They are never read: see `lastScores` in `textbook.ts`. */
  readonly searched: ((k: number) => number)[] = [];
  /** The log-probability of each state at `left`, given the state before the window. */
  private readonly entry: Float64Array;
  /** What all probes of H³ share: the entry less the sums before the window, and the sums up to its end. */
  private readonly head: Float64Array;
  private readonly tail: Float64Array;
  private readonly first: Float64Array;
  private readonly second: Float64Array;
  private readonly third: Float64Array;
  /** Whether there are two states, one regime and no barriers. */
  private readonly isSimple: boolean;

  constructor(readonly data: CumulativeSums) {
    const { states, regimes } = data.model;
    this.isSimple = states === 2 && regimes.length === 1 && data.earliest === undefined;
    this.entry = new Float64Array(states);
    this.head = new Float64Array(states);
    this.tail = new Float64Array(states);
    this.first = new Float64Array(states);
    this.second = new Float64Array(states);
    this.third = new Float64Array(states);
  }

  /** Moves to the window `left`..`right`. `previous` is the paper's x₀, and is ignored at the series' start. */
  open(left: number, right: number, previous: number): this {
    const { model, sums, stays } = this.data;
    const regime = regimeIndex(model.regimes, left);
    const { logMatrix } = model.regimes[regime];
    this.left = left;
    this.right = right;
    for (let i = 0; i < model.states; i++) {
      this.entry[i] = left === 0 ? Math.log(model.initial[i]) : logMatrix[previous * model.states + i];
      if (firstZero(this.data, left, left + 1, i) === left) this.entry[i] = -Infinity;
      this.head[i] = this.entry[i] - sums[left * model.states + i] - stays[regime][i];
      this.tail[i] = sums[(right + 1) * model.states + i];
    }
    return this;
  }

  /** H¹ and the state that attains it (equation 4). */
  one(): { score: number; state: number } {
    const { entry, first } = this;
    segmentScores(this.data, this.left, this.right + 1, first);
    let state = 0;
    for (let i = 1; i < first.length; i++) if (entry[i] + first[i] > entry[state] + first[state]) state = i;
    return { score: entry[state] + first[state], state };
  }

  /** H²(k) (equation 5). */
  two(k: number): number {
    const { data, entry, first, second } = this;
    const { states } = data.model;
    const move = regimeAt(data.model, k).logMatrix;
    segmentScores(data, this.left, k, first);
    segmentScores(data, k, this.right + 1, second);
    let best = -Infinity;
    for (let i = 0; i < states; i++) {
      for (let j = 0; j < states; j++) {
        if (j === i) continue;
        const score = entry[i] + first[i] + move[i * states + j] + second[j];
        if (score > best) best = score;
      }
    }
    return best;
  }

  /** H³(k₁, k₂) (equation 6). */
  three(k1: number, k2: number): number {
    return this.isSimple
      ? Math.max(this.bump(0, 1, k1, k2), this.bump(1, 0, k1, k2))
      : this.bestTriple(k1, k2);
  }

  /** Most probes come here, so it takes its three segments' scores in one loop. */
  private bestTriple(k1: number, k2: number): number {
    const { head, tail, first, second, third } = this;
    const { model, sums, stays, earliest } = this.data;
    const { states, regimes } = model;
    const atFirst = regimeIndex(regimes, k1);
    const atSecond = regimeIndex(regimes, k2);
    const firstMove = regimes[atFirst].logMatrix;
    const secondMove = regimes[atSecond].logMatrix;
    const firstStay = stays[atFirst];
    const secondStay = stays[atSecond];
    for (let i = 0; i < states; i++) {
      const toFirst = sums[k1 * states + i];
      const toSecond = sums[k2 * states + i];
      first[i] = head[i] + toFirst;
      second[i] = toSecond - toFirst - firstStay[i];
      third[i] = tail[i] - toSecond - secondStay[i];
      if (earliest === undefined) continue;
      if (this.left < earliest[k1 * states + i]) first[i] = -Infinity;
      if (k1 < earliest[k2 * states + i]) second[i] = -Infinity;
      if (k2 < earliest[(this.right + 1) * states + i]) third[i] = -Infinity;
    }
    let best = -Infinity;
    for (let i = 0; i < states; i++) {
      for (let j = 0; j < states; j++) {
        if (j === i) continue;
        const throughSecond = first[i] + firstMove[i * states + j] + second[j];
        for (let l = 0; l < states; l++) {
          if (l === j) continue;
          const score = throughSecond + secondMove[j * states + l] + third[l];
          if (score > best) best = score;
        }
      }
    }
    return best;
  }

  /** The score of the states i, j, i. With two states, H³ has just two such candidates, and its loops would cost more. */
  private bump(i: number, j: number, k1: number, k2: number): number {
    const { head, tail, data } = this;
    const { sums } = data;
    const stays = data.stays[0];
    const moves = data.model.regimes[0].logMatrix;
    const first = head[i] + sums[2 * k1 + i];
    const second = sums[2 * k2 + j] - sums[2 * k1 + j] - stays[j];
    const third = tail[i] - sums[2 * k2 + i] - stays[i];
    return first + moves[2 * i + j] + second + moves[2 * j + i] + third;
  }
}
