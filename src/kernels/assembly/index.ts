// The kernels' exports. `../exports.ts` gives their types to the rest of the package.
export { relateDensities, smooth, sumMoments, writeParabola } from './baum-welch';
export { blockMargins, blockViterbi } from './blocks';
export { addLogMarginals, leastAlong, scaleTable } from './hybrid';
export { comparePaths } from './compare';
export { drawAll } from './draws';
export { drawNormals } from './normals';
export { pmapDense, pmapEven, pmapTwo } from './pmap';
export { runningSums } from './polynomial';
export { foldTable, subtractColumns, sumNormalTwo, sumTable, survey } from './prepare';
export { countedProbes } from './qats/search';
export { qats } from './qats/segment';
export { smap } from './smap';
export { readThrough } from './tables';
export { exponentiate, takeLogarithms } from './vector-math';
export { viterbiDense, viterbiEven, viterbiTwo } from './viterbi';

/** The end of the kernels' own constants and scratch tables. */
export function staticBytes(): usize {
  return __heap_base;
}

export function log(x: f64): f64 {
  return Math.log(x);
}

export function exp(x: f64): f64 {
  return Math.exp(x);
}

export function pow(x: f64, y: f64): f64 {
  return Math.pow(x, y);
}
