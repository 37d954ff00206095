import { inspect } from 'node:util';

/** A mistake in what the user gave us. The command line prints its message alone and exits with status 2. */
export class InputError extends Error {
  override name = 'InputError';
}

/** Results could not be saved, as on a full disk. The command line prints its message alone and exits with status 1. */
export class StoreError extends Error {
  override name = 'StoreError';
}

/** The message of anything that was thrown. */
export function messageOf(thrown: unknown): string {
  const message: unknown = thrown instanceof Error ? thrown.message : thrown;
  return typeof message === 'string' ? message : inspect(message, { breakLength: Infinity });
}
