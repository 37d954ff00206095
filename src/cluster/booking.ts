// What each submission has undertaken to do. Whether it is still at it is for the queue to say.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../errors.js';
import { describeFileError, publish } from '../store/folder.js';
import type { Portion } from '../runner/portions.js';

const FORMAT = 1;
const FILE = 'booking.json';

/** The rows of one job array. They are named by their keys, so a later change to the experiment does not move them. */
export interface Booking {
  readonly shards: number;
  readonly work: readonly Portion[];
}

/** Holds a folder for each submission, named like its job. The underscore makes Parquet readers pass it over. */
export function slurmFolder(results: string): string {
  return resolve(results, '_slurm');
}

export function submissionNames(results: string): string[] {
  const folder = slurmFolder(results);
  return existsSync(folder) ? readdirSync(folder).filter((name) => /^qats-[\w-]+$/.test(name)) : [];
}

/** Writes a booking into a submission's folder. */
export function writeBooking(folder: string, booking: Booking): void {
  publish(folder, FILE, Buffer.from(JSON.stringify({ format: FORMAT, ...booking })));
}

export function readBooking(folder: string): Booking {
  const path = join(folder, FILE);
  let booking: Booking & { format: number };
  try {
    booking = JSON.parse(readFileSync(path, 'utf8')) as typeof booking;
  } catch (error) {
    throw new InputError(
      `Cannot read ${path}: ${describeFileError(error)}. Cancel its job, and submit again.`,
    );
  }
  if (booking.format === FORMAT) return booking;
  throw new InputError(`${path} is from another release of qats-lab. Cancel its job, and submit again.`);
}
