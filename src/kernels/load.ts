import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import type { Kernels } from './exports.js';

const PAGE_BYTES = 1 << 16;

/** The start of every memory belongs to the kernels' own constants and small scratch tables. */
export const RESERVED_BYTES = 4 * PAGE_BYTES;

let compiled: WebAssembly.Module | undefined;

/**
 * V8 would compile each function at its first call, quickly, and swap in optimised code some calls later, never during
 * one. A kernel is one long call, so its time would depend on how often it had run. These flags are therefore off for
 * this one compilation. Threads that race here are safe: V8 compiles the same bytes once, and the others wait for it.
 */
const TIERING_FLAGS = ['liftoff', 'wasm-lazy-compilation'];

function compile(): WebAssembly.Module {
  // This path holds from src/ and from dist/ alike.
  const bytes = readFileSync(new URL('../../dist/kernels/kernels.wasm', import.meta.url));
  const given = process.execArgv.map((flag) => flag.replaceAll('_', '-'));
  const flags = TIERING_FLAGS.filter((flag) => !given.includes(`--no-${flag}`));
  for (const flag of flags) setFlagsFromString(`--no-${flag}`);
  try {
    return new WebAssembly.Module(bytes);
  } finally {
    for (const flag of flags) setFlagsFromString(`--${flag}`);
  }
}

/** The kernels over a fresh memory that has `bytes` to spare and never grows, so views of it stay valid. */
export function loadKernels(bytes: number): { kernels: Kernels; buffer: ArrayBuffer } {
  compiled ??= compile();
  const pages = Math.ceil((RESERVED_BYTES + bytes) / PAGE_BYTES);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
  return { kernels: exports as unknown as Kernels, buffer: memory.buffer };
}
