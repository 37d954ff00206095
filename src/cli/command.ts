import type { ArgumentsCamelCase, Argv } from 'yargs';

/**
 * One subcommand. Its file holds the flags and help, and imports the work inside `run`, so that `--help` stays quick.
 */
export interface Command<Flags> {
  /** Such as `run <experiment>`. */
  readonly usage: string;
  readonly summary: string;
  /** Declares the positionals, flags and examples. */
  flags(parser: Argv): Argv<Flags>;
  /** Returns the exit status: 0, or 1 for failed or unfinished work. For bad input it throws an `InputError`. */
  run(flags: ArgumentsCamelCase<Flags>): Promise<0 | 1>;
}

/** Turns a command into the function that adds it to the parser. */
export function defineCommand<Flags>({ usage, summary, flags, run }: Command<Flags>): (parser: Argv) => void {
  return (parser) =>
    parser.command(usage, summary, flags, async (values) => {
      process.exitCode = await run(values);
    });
}
