/** The byte offset of an array in the workspace. */
type Address = number;

/** A truth value from a kernel: 0 or 1. */
type Flag = number;

export type ViterbiKernel = (
  chain: Address,
  polynomial: Address,
  input: Address,
  length: number,
  trace: Address,
  path: Address,
) => Flag;
export type PmapKernel = (
  chain: Address,
  table: Address,
  length: number,
  stored: Address,
  keep: boolean,
  path: Address,
) => Flag;

/** The functions of `assembly/index.ts`, each documented where it is defined. */
export interface Kernels {
  staticBytes(): number;
  log(x: number): number;
  exp(x: number): number;
  pow(x: number, y: number): number;
  drawNormals(seed: Address, path: Address, length: number, means: Address, sds: Address, out: Address): void;
  drawAll(
    kind: number,
    stream: Address,
    path: Address,
    length: number,
    rows: Address,
    width: number,
    shared: Address,
    out: Address,
  ): void;
  comparePaths(path: Address, truth: Address, length: number, out: Address): void;
  readThrough(start: Address, end: Address): void;
  exponentiate(start: Address, end: Address): void;
  takeLogarithms(start: Address, end: Address): void;
  survey(y: Address, length: number, wholes: boolean, out: Address): void;
  runningSums(y: Address, length: number, degree: number, centre: number, out: Address): void;
  foldTable(source: Address, y: Address, length: number, plain: boolean, out: Address): Flag;
  sumTable(source: Address, job: Address, stays: Address, start: number, end: number): Flag;
  sumNormalTwo(source: Address, job: Address, stays: Address): Flag;
  subtractColumns(table: Address, rows: number): void;
  viterbiTwo: ViterbiKernel;
  viterbiEven: ViterbiKernel;
  viterbiDense: ViterbiKernel;
  pmapTwo: PmapKernel;
  pmapEven: PmapKernel;
  pmapDense: PmapKernel;
  qats(sums: Address, options: Address, pending: Address, path: Address): Flag;
  countedProbes(): number;
  smap(
    chain: Address,
    table: Address,
    length: number,
    segments: number,
    scores: Address,
    trace: Address,
    path: Address,
  ): Flag;
  scaleTable(table: Address, bytes: number, weight: number, out: Address): void;
  addLogMarginals(marginals: Address, bytes: number, states: number, weight: number, scores: Address): void;
  leastAlong(table: Address, length: number, states: number, path: Address): number;
  blockViterbi(sums: Address, cuts: Address, blocks: number, scores: Address, states: Address): Flag;
  blockMargins(sums: Address, cuts: Address, blocks: number, states: Address, margins: Address): void;
  writeParabola(
    values: Address,
    end: Address,
    centre: number,
    perUnit: number,
    factor: number,
    offset: number,
    out: Address,
  ): void;
  sumMoments(values: Address, end: Address, weights: Address, centre: number, out: Address): void;
  relateDensities(values: Address, bytes: number, table: Address, stride: number, states: number): number;
  smooth(job: Address, states: number): number;
}
