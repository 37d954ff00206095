// JavaScript leaves the last bit of Math.log and Math.exp to the engine. WebAssembly arithmetic is exactly
// specified, so data drawn with these two are the same on every Node.js version and processor.
import type { Kernels } from './exports.js';
import { loadKernels } from './load.js';

let kernels: Kernels | undefined;

export function log(x: number): number {
  return (kernels ??= loadKernels(0).kernels).log(x);
}

export function exp(x: number): number {
  return (kernels ??= loadKernels(0).kernels).exp(x);
}
