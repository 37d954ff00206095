// JavaScript leaves the last bit of Math.log, Math.exp and ** to the engine. WebAssembly arithmetic is exactly
// specified, so values made with these are the same on every Node.js version and processor.
import type { Kernels } from './exports.js';
import { loadKernels } from './load.js';

let kernels: Kernels | undefined;

export function log(x: number): number {
  return (kernels ??= loadKernels(0).kernels).log(x);
}

export function exp(x: number): number {
  return (kernels ??= loadKernels(0).kernels).exp(x);
}

export function pow(x: number, y: number): number {
  return (kernels ??= loadKernels(0).kernels).pow(x, y);
}
