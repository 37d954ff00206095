import { execFile, type ExecFileOptions } from 'node:child_process';
import { promisify } from 'node:util';
import { InputError, messageOf } from '../../errors.js';

const SHOWN_LINES = 20;

/** The end of what a program printed, which is where it says what went wrong. */
export function lastLines(output: string): string {
  return output.trim().split('\n').slice(-SHOWN_LINES).join('\n');
}

/** Runs git or npm and returns what it printed. A failure is an `InputError` that quotes the tool. */
export async function runTool(
  tool: 'git' | 'npm',
  words: readonly string[],
  options: Pick<ExecFileOptions, 'cwd' | 'env' | 'signal'>,
): Promise<string> {
  // On Windows npm is a batch file. Its words are always our own, so the shell sees nothing of the user's.
  const shell = tool === 'npm' && process.platform === 'win32';
  try {
    const running = promisify(execFile)(tool, words, { ...options, shell, maxBuffer: Infinity });
    running.child.stdin?.end();
    return (await running).stdout.trim();
  } catch (thrown) {
    options.signal?.throwIfAborted();
    const { code, stdout = '', stderr = '' } = thrown as { code?: unknown; stdout?: string; stderr?: string };
    if (code === 'ENOENT') throw new InputError(`--against needs ${tool}, which is not installed.`);
    const output = lastLines(stdout + stderr) || messageOf(thrown);
    throw new InputError(`Cannot make the other version: "${tool} ${words.join(' ')}" failed.\n${output}`);
  }
}
