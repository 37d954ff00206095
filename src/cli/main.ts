#!/usr/bin/env node
import { readFileSync } from 'node:fs';

// A reader that has seen enough, such as `head`, is no failure. Nor may a closed terminal keep rows from being saved.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') console.error(`qats-lab: Cannot write the output: ${error.message}.`);
  process.exit(error.code === 'EPIPE' ? process.exitCode : 1);
});
process.stderr.on('error', () => undefined);

// Loading yargs takes as long as starting Node.js, so the build keeps what it prints for a bare `--help`.
if (process.argv.length === 3 && ['--help', '-h'].includes(process.argv[2])) {
  process.stdout.write(readFileSync(new URL('help.txt', import.meta.url)));
} else {
  await import('./dispatch.js');
}
