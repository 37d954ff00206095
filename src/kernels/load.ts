import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import type { Kernels } from './exports.js';

const PAGE_BYTES = 1 << 16;

/** The start of every memory belongs to the kernels' own constants and small scratch tables. */
export const RESERVED_BYTES = 4 * PAGE_BYTES;

let compiled: WebAssembly.Module | undefined;

function compile(): WebAssembly.Module {
  // V8 would start on its baseline compiler and swap in optimised code some calls later, never during one.
  // A kernel is one long call, so its time would depend on how often it had run.
  setFlagsFromString('--no-liftoff');
  setFlagsFromString('--no-wasm-lazy-compilation');
  // This path holds from src/ and from dist/ alike.
  return new WebAssembly.Module(readFileSync(new URL('../../dist/kernels/kernels.wasm', import.meta.url)));
}

/** The kernels over a fresh memory that has `bytes` to spare and never grows, so views of it stay valid. */
export function loadKernels(bytes: number): { kernels: Kernels; buffer: ArrayBuffer } {
  compiled ??= compile();
  const pages = Math.ceil((RESERVED_BYTES + bytes) / PAGE_BYTES);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
  return { kernels: exports as unknown as Kernels, buffer: memory.buffer };
}
