import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../../errors.js';
import type { Experiment } from '../../experiment/types.js';
import { type CheckOptions, checkStudy, updateBaseline } from '../../gate/check.js';
import type { CheckResult } from '../../gate/finding.js';
import { toJunit } from '../../gate/junit.js';
import { sentenceOf, toMarkdown, toTerminal } from '../../gate/output.js';
import { describeFileError } from '../../store/folder.js';
import { oneLine } from '../../text/terminal.js';
import { interruptible } from './interruptible.js';
import { ProgressDisplay } from './progress.js';

interface CheckFlags extends CheckOptions {
  readonly update?: boolean;
  readonly markdown?: string;
  readonly junit?: string;
}

function write(path: string | undefined, text: string): void {
  if (path === undefined) return;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  } catch (error) {
    throw new InputError(`Cannot write ${path}: ${describeFileError(error)}.`);
  }
}

/** Runs a check or an update with its progress shown. The result is undefined if it was interrupted. */
function checkWithProgress(experiment: Experiment, flags: CheckFlags): Promise<CheckResult | undefined> {
  const display = new ProgressDisplay();
  return interruptible(async (signal) => {
    const options: CheckOptions = {
      ...flags,
      signal,
      onProgress: (progress) => display.update(progress),
      onStep: (step) => console.error(oneLine(step)),
    };
    try {
      return await (flags.update ? updateBaseline : checkStudy)(experiment, options);
    } catch (error) {
      if (!signal.aborted) throw error;
      return undefined;
    } finally {
      display.clear();
    }
  });
}

/** Carries out `check` at the terminal, and returns its exit status. */
export async function checkAtTerminal(experiment: Experiment, flags: CheckFlags): Promise<0 | 1> {
  // This refuses a bad path before any work, and no earlier check's outcome can be taken for this one's.
  for (const path of [flags.markdown, flags.junit]) write(path, '');
  const result = await checkWithProgress(experiment, flags);
  if (result === undefined) {
    console.error(`Stopped. Nothing was ${flags.update ? 'written' : 'decided'}.`);
    return 1;
  }
  if (flags.update) {
    for (const line of [...result.findings.map(sentenceOf), ...result.notes]) console.error(oneLine(line));
  } else {
    write(flags.markdown, toMarkdown(result));
    write(flags.junit, toJunit(result));
    process.stdout.write(toTerminal(result));
  }
  return result.passed ? 0 : 1;
}
