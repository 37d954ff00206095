/** The byte offset of an array in the workspace. */
type Address = number;

/** The functions of `assembly/index.ts`, each documented where it is defined. */
export interface Kernels {
  log(x: number): number;
  exp(x: number): number;
  drawNormals(seed: Address, path: Address, length: number, means: Address, sds: Address, out: Address): void;
  comparePaths(path: Address, truth: Address, length: number, out: Address): void;
}
