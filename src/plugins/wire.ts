// How values travel to an interpreter and back. The scripts in hosts/ read and write the same.
//
// A value is two doubles, its type and its size, and then its content. A number or a truth value stands in place of
// the size. Nothing is printed or parsed, so no digit is lost and no text can be taken for code.
import { isMapping } from '../document/keys.js';

const [NOTHING, BOOLEAN, NUMBER, TEXT, DOUBLES, BYTES, LIST, MAPPING] = [0, 1, 2, 3, 4, 5, 6, 7];

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

function partsOf(value: unknown): Uint8Array[] {
  const head = (type: number, size: number): Uint8Array => bytesOf(Float64Array.of(type, size));
  if (typeof value === 'boolean') return [head(BOOLEAN, Number(value))];
  if (typeof value === 'number') return [head(NUMBER, value)];
  if (typeof value === 'string') return [head(TEXT, Buffer.byteLength(value)), Buffer.from(value)];
  if (value instanceof Float64Array) return [head(DOUBLES, value.length), bytesOf(value)];
  if (Array.isArray(value)) return [head(LIST, value.length), ...value.flatMap(partsOf)];
  if (!isMapping(value)) return [head(NOTHING, 0)];
  const entries = Object.entries(value);
  return [head(MAPPING, entries.length), ...entries.flat().flatMap(partsOf)];
}

/** Some arrays end to end, in a buffer of their own that can be handed to another thread. */
export function joinBytes(parts: readonly Uint8Array[]): ArrayBuffer {
  const joined = Buffer.allocUnsafeSlow(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((offset, part) => (joined.set(part, offset), offset + part.length), 0);
  return joined.buffer;
}

export function pack(value: unknown): ArrayBuffer {
  return joinBytes(partsOf(value));
}

/** The value that begins at `offset`. */
export function unpack(buffer: ArrayBuffer, offset: number): unknown {
  const take = (length: number): ArrayBuffer => buffer.slice(offset, (offset += length));
  function next(): unknown {
    const [type, size] = new Float64Array(take(16));
    if (type === BOOLEAN) return size !== 0;
    if (type === NUMBER) return size;
    if (type === TEXT) return Buffer.from(take(size)).toString();
    if (type === DOUBLES) return new Float64Array(take(8 * size));
    if (type === BYTES) return new Uint8Array(take(size));
    if (type === LIST) return Array.from({ length: size }, next);
    return type === MAPPING ? Object.fromEntries(Array.from({ length: size }, () => [next(), next()])) : null;
  }
  return next();
}
