import { InputError } from '../errors.js';
import type { Kernels } from './exports.js';
import { loadKernels, RESERVED_BYTES } from './load.js';

/** What WebAssembly can address, less the kernels' own part. */
export const MAX_WORKSPACE_BYTES = 2 ** 32 - 2 * RESERVED_BYTES;

const CACHE_LINE = 64;
const SYSTEM_PAGE = 4096;

/**
 * One block of WebAssembly memory from which the generator and the decoders take their arrays, stack-wise, so that
 * every replicate reuses the same bytes. Capacity that is never taken costs no physical memory.
 * Arrays are not cleared, and are overwritten after their `release`.
 */
export class Workspace {
  readonly kernels: Kernels;
  private readonly memory: Uint8Array<ArrayBuffer>;
  private readonly view: DataView;
  private top = RESERVED_BYTES;
  private touched = RESERVED_BYTES;

  constructor(readonly capacity: number) {
    if (capacity > MAX_WORKSPACE_BYTES) {
      const gibibytes = (capacity / 2 ** 30).toFixed(1);
      throw new InputError(`This needs ${gibibytes} GiB of working memory, above the limit of 4 GiB.`);
    }
    const { kernels, buffer } = loadKernels(capacity);
    this.kernels = kernels;
    this.memory = new Uint8Array(buffer);
    this.view = new DataView(buffer);
  }

  /** The present top of the stack, for `release`. */
  mark(): number {
    return this.top;
  }

  /** Gives back every array taken since `mark`; without one, all of them. */
  release(mark = RESERVED_BYTES): void {
    this.top = mark;
  }

  /** Does some work, and gives back every array that it took. */
  scoped<T>(work: (workspace: Workspace) => T): T {
    const mark = this.top;
    try {
      return work(this);
    } finally {
      this.top = mark;
    }
  }

  /** The bytes that can still be taken. */
  get free(): number {
    return this.memory.length - this.top;
  }

  float64(length: number): Float64Array {
    return new Float64Array(this.memory.buffer, this.take(8 * length), length);
  }

  int32(length: number): Int32Array {
    return new Int32Array(this.memory.buffer, this.take(4 * length), length);
  }

  uint8(length: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, this.take(length), length);
  }

  /** Takes `bytes` for a kernel and returns their address. One spare cache line follows, for SIMD overrun. */
  take(bytes: number): number {
    const address = this.top;
    const end = address + (Math.ceil(bytes / CACHE_LINE) + 1) * CACHE_LINE;
    if (end > this.memory.length) throw new RangeError(`The workspace of ${this.capacity} bytes is full.`);
    this.top = end;
    // The first write to a page is slow. It happens here, so that it never falls in a decoder's time.
    for (; this.touched < end; this.touched += SYSTEM_PAGE) this.memory[this.touched] = 0;
    return address;
  }

  /** Copies a table of numbers in, for a kernel, and returns its address. */
  copy(values: ArrayLike<number>): number {
    const table = this.float64(values.length);
    table.set(values);
    return table.byteOffset;
  }

  /**
   * Copies the fields of one of the kernels' classes in, and returns its address.
   * @param fields Whole numbers and addresses.
   * @param reals The doubles that follow them.
   */
  record(fields: readonly number[], reals: readonly number[] = []): number {
    const words = Math.ceil(fields.length / 2);
    const address = this.take(8 * (words + reals.length));
    for (let i = 0; i < fields.length; i++) this.view.setInt32(address + 4 * i, fields[i], true);
    for (let i = 0; i < reals.length; i++) this.view.setFloat64(address + 8 * (words + i), reals[i], true);
    return address;
  }

  /** The address of an array for a kernel. An array that lives elsewhere is copied in. */
  addressOf(array: Float64Array | Int32Array | Uint8Array): number {
    if (array.buffer === this.memory.buffer) return array.byteOffset;
    const address = this.take(array.byteLength);
    this.memory.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), address);
    return address;
  }
}

/** Calls on short series share one workspace, which spares each the cost of a new WebAssembly instance. */
const SHARED_BYTES = 1 << 24;
let shared: Workspace | undefined;

/** Does some work in a workspace that has `bytes` to spare, for a caller that has none of its own. */
export function withWorkspace<T>(bytes: number, work: (workspace: Workspace) => T): T {
  const fits = bytes <= (shared?.free ?? SHARED_BYTES);
  return (fits ? (shared ??= new Workspace(SHARED_BYTES)) : new Workspace(bytes)).scoped(work);
}
