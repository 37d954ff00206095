// Every command, in the order of `--help`.
import type { Argv } from 'yargs';

export const commands: readonly ((parser: Argv) => void)[] = [];
