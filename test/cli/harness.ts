// Drives the built command line, as a user does.
import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll } from 'vitest';
import { packageRoot } from '../../src/package.js';
import { readCsv } from '../text/read-csv.js';

export const main = join(packageRoot, 'dist/cli/main.js');

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A fresh folder with these files in it. It is removed after the test file. */
export function scratch(files: Record<string, string | Uint8Array> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), 'qats-lab-'));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export interface Finished {
  status: number | null;
  stdout: string;
  stderr: string;
}

/** Starts `qats-lab` in a folder. */
export function start(cwd: string, ...words: string[]) {
  const child = spawn(process.execPath, [main, ...words], { cwd, stdio: ['ignore', 'pipe', 'pipe'] });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const finished = new Promise<Finished>((resolve) =>
    child.on('close', (status) => resolve({ status, ...output })),
  );
  return { child, output, finished };
}

/** Runs `qats-lab` in a folder, to its end. */
export function cli(cwd: string, ...words: string[]): Promise<Finished> {
  return start(cwd, ...words).finished;
}

export async function until(condition: () => boolean): Promise<void> {
  while (!condition()) await sleep(20);
}

/** The rows of an export, without the times. */
export function timeless(csv: string): Record<string, string>[] {
  const rows = readCsv(csv);
  for (const row of rows) {
    delete row.seconds;
    delete row.prepare_seconds;
    delete row.fit_seconds;
  }
  return rows;
}
