// Every command, in the order of `--help`.
import type { Argv } from 'yargs';
import { bench } from './bench.js';
import { check } from './check.js';
import { decode } from './decode.js';
import { exportRows } from './export.js';
import { init } from './init.js';
import { merge } from './merge.js';
import { report } from './report.js';
import { replay } from './replay.js';
import { run } from './run.js';
import { status } from './status.js';
import { submit } from './submit.js';

export const commands: readonly ((parser: Argv) => void)[] = [
  run,
  report,
  status,
  exportRows,
  replay,
  submit,
  merge,
  check,
  bench,
  decode,
  init,
];
