// A copy of `runBatch` for each kind of probe. They are exported so that they stay functions of their own: V8 gives
// one huge function a register allocator that spills nearly everything.
import { Options, Search, runBatch } from './search';
import { DENSE, EVEN, Sums, TWO } from './window';

export function linesTwo(data: Sums, options: Options, batch: Search): void {
  runBatch(data, TWO, false, options, false, batch);
}

export function diagonalsTwo(data: Sums, options: Options, batch: Search): void {
  runBatch(data, TWO, true, options, false, batch);
}

export function linesEven(data: Sums, options: Options, batch: Search): void {
  runBatch(data, EVEN, false, options, false, batch);
}

export function diagonalsEven(data: Sums, options: Options, batch: Search): void {
  runBatch(data, EVEN, true, options, false, batch);
}

export function linesDense(data: Sums, options: Options, batch: Search): void {
  runBatch(data, DENSE, false, options, false, batch);
}

export function diagonalsDense(data: Sums, options: Options, batch: Search): void {
  runBatch(data, DENSE, true, options, false, batch);
}

export function counted(data: Sums, diagonal: bool, options: Options, batch: Search): void {
  runBatch(data, data.kind, diagonal, options, true, batch);
}

/** Runs a batch of searches along lines, or along the diagonal. */
export function run(data: Sums, diagonal: bool, options: Options, batch: Search): void {
  if (options.counting) counted(data, diagonal, options, batch);
  else if (data.kind === TWO && diagonal) diagonalsTwo(data, options, batch);
  else if (data.kind === TWO) linesTwo(data, options, batch);
  else if (data.kind === EVEN && diagonal) diagonalsEven(data, options, batch);
  else if (data.kind === EVEN) linesEven(data, options, batch);
  else if (diagonal) diagonalsDense(data, options, batch);
  else linesDense(data, options, batch);
}
