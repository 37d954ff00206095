// Parquet itself would not notice a changed bit. So a part's footer holds the SHA-256 of the whole file,
// taken while that very field was still blank.
import { createHash } from 'node:crypto';

export const BLANK_CHECKSUM = '0'.repeat(64);

function digest(bytes: Buffer, field: number): string {
  return createHash('sha256')
    .update(bytes.subarray(0, field))
    .update(BLANK_CHECKSUM)
    .update(bytes.subarray(field + BLANK_CHECKSUM.length))
    .digest('hex');
}

/** Fills in the blank checksum of a file. */
export function seal(bytes: Buffer): void {
  const field = bytes.lastIndexOf(BLANK_CHECKSUM);
  bytes.write(digest(bytes, field), field);
}

/** Whether a file whose footer gives `checksum` is as it was written. */
export function isIntact(bytes: Buffer, checksum: string): boolean {
  const field = bytes.lastIndexOf(checksum);
  return field >= 0 && digest(bytes, field) === checksum;
}
