// The thread that owns an interpreter's process. Methods are called synchronously, and a thread that waits in a read
// cannot be ended. So the caller waits on shared memory, which can be interrupted, and this thread reads and writes.
import { spawn } from 'node:child_process';
import { writeSync } from 'node:fs';
import type { Duplex } from 'node:stream';
import { type MessagePort, workerData } from 'node:worker_threads';
import { messageOf } from '../errors.js';
import { joinBytes } from './wire.js';

export interface RelaySetup {
  readonly command: readonly string[];
  readonly env: NodeJS.ProcessEnv;
  /** Takes requests as buffers, and gives one `Relayed` for each. */
  readonly port: MessagePort;
  /** Counts the messages given. */
  readonly count: Int32Array;
}

/** An answer, which begins with its length as a double; or the interpreter's exit status and the end of its output. */
export type Relayed = ArrayBuffer | { readonly status: number; readonly printed: string };

/**
 * Runs the interpreter in a process group of its own, with requests on descriptor 3 and answers on 4. What it prints
 * goes to stderr, and it has no input, so a method cannot disturb the exchange.
 *
 * The first `cat` ends when our end of the socket closes, which the system sees to however this thread or process
 * ends. The whole group is then killed, busy or not, and its temporary files go. Each `cat` also turns a socket into a
 * pipe, which R can open. The shell that we start leaves at once, since an ended thread cannot reap its children.
 */
const SHELL_SCRIPT = `(
  scratch=$(command -p mktemp -d) && export TMPDIR="$scratch"
  { command -p cat -u <&3; command -p rm -rf -- "$scratch"; kill -s KILL 0; } | {
    command -v "$1" >/dev/null || { echo 127 >&3; exit; }
    "$@" 3<&0 4>&1 </dev/null >&2
    echo $? >&3
  } | command -p cat -u
) &`;

const { command, env, port, count } = workerData as RelaySetup;

function give(message: Relayed): void {
  port.postMessage(message, message instanceof ArrayBuffer ? [message] : []);
  Atomics.add(count, 0, 1);
  Atomics.notify(count, 0);
}

process.on('uncaughtException', (error) => give({ status: NaN, printed: messageOf(error) }));

const shell = spawn('/bin/sh', ['-c', SHELL_SCRIPT, 'sh', ...command], {
  env,
  detached: true,
  stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
});
const [, answers, output, requests] = shell.stdio as unknown as Duplex[];

let printed = '';
output.on('data', (text: Buffer) => {
  printed = (printed + text.toString()).slice(-1000);
  // A thread's own stderr passes through the main thread, which may be the one that waits for us.
  for (let done = 0; done < text.length;) {
    try {
      done += writeSync(2, text, done);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
      Atomics.wait(count, 0, Atomics.load(count, 0), 10);
    }
  }
});

let chunks: Buffer[] = [];
let received = 0;
let expected = Infinity;
answers.on('data', (chunk: Buffer) => {
  chunks.push(chunk);
  received += chunk.length;
  if (expected === Infinity && received >= 8) expected = 8 + new Float64Array(joinBytes(chunks), 0, 1)[0];
  if (received < expected) return;
  // What was printed before the answer is passed on first.
  setImmediate(give, joinBytes(chunks));
  [chunks, received, expected] = [[], 0, Infinity];
});

const end = (status: number): void => void setImmediate(() => give({ status, printed }));
requests.once('data', (status: Buffer) => end(Number(status.toString())));
requests.on('close', () => end(NaN)).on('error', () => undefined);
port.on('message', (request: ArrayBuffer) => {
  printed = '';
  requests.write(new Uint8Array(request));
});
