/** The functions of `assembly/index.ts`. A parameter that names an array is its byte offset in the workspace. */
export interface Kernels {
  log(x: number): number;
  exp(x: number): number;
}
