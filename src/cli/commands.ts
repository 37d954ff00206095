// Every command, in the order of `--help`.
import type { Argv } from 'yargs';
import { decode } from './decode.js';
import { exportRows } from './export.js';
import { init } from './init.js';
import { run } from './run.js';
import { status } from './status.js';

export const commands: readonly ((parser: Argv) => void)[] = [run, status, exportRows, decode, init];
