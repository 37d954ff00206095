// Parses the command line, runs the command, and turns what it throws into a message and an exit status.
import yargs from 'yargs';
import { InputError, StoreError } from '../errors.js';
import { packageVersion } from '../package.js';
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
import { UsageError } from './usage-error.js';

/** In the order of `--help`. */
const commands = [run, report, status, exportRows, replay, submit, merge, check, bench, decode, init];

const words = process.argv.slice(2);
const parser = yargs(words)
  .scriptName('qats-lab')
  .usage('$0 <command>\n\nMonte-Carlo studies of decoders for hidden Markov models.')
  .locale('en')
  .parserConfiguration({ 'dot-notation': false, 'parse-positional-numbers': false })
  .version(packageVersion)
  .alias('help', 'h')
  .example('$0 run quick', 'A first study, in under a minute')
  .example('$0 init mine.yaml', 'Start a study of your own')
  .epilogue('qats-lab <command> --help lists the flags of a command.')
  // The overview is made by the build, for any terminal.
  .wrap(words[0] === '--help' ? 80 : Math.min(110, process.stdout.columns || 110))
  .demandCommand(1, 'Name a command')
  .strict()
  .fail((message: string | null, error: Error) => {
    throw message ? new UsageError(message, parser) : error;
  });
for (const add of commands) add(parser);

try {
  await parser.parseAsync();
} catch (error) {
  // Anything else is a fault of ours, and keeps its stack trace.
  const isSystemError = error instanceof Error && 'syscall' in error;
  if (!(error instanceof InputError || error instanceof StoreError || isSystemError)) throw error;
  console.error(`qats-lab: ${error instanceof UsageError ? await error.explain(words) : error.message}`);
  process.exitCode = error instanceof InputError ? 2 : 1;
}
