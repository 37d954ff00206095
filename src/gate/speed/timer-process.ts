import { type ChildProcess, fork, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { LONGEST_DELAY } from '../../plugins/time-limit.js';
import { formatDuration } from '../../text/numbers.js';
import { lastLines } from '../other-version/tool.js';
import { PROTOCOL, type Protocol, type Refusal, type Version } from './protocol.js';

/** How long a timer may take to start, or to take in a series. */
const PATIENCE_SECONDS = 120;

/** One process of one version, seen from outside. Whatever goes wrong in it rejects the request in hand. */
export class TimerProcess {
  private readonly child: ChildProcess;
  private settle?: (answer: object) => void;
  private death?: Refusal;

  constructor(
    readonly version: Version,
    signal?: AbortSignal,
  ) {
    this.child = fork(version.timer, [], {
      serialization: 'advanced',
      // Without background threads, optimised code arrives at the same call on both sides however busy the machine
      // is, and one side's compiler or garbage collector never runs during the other's turn.
      execArgv: ['--single-threaded'],
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      killSignal: 'SIGKILL',
      signal,
    });
    let printed = '';
    this.child.stderr?.on('data', (text: Buffer) => (printed = `${printed}${text}`.slice(-4000)));
    this.child.on('message', (answer: object) => this.settle?.(answer));
    this.child.on('error', ({ message }) => this.end(message));
    this.child.on('close', (status, cause) =>
      this.end(`its process ended with ${cause ?? `status ${status}`}. ${lastLines(printed)}`.trim()),
    );
  }

  async ask<Type extends keyof Protocol>(
    type: Type,
    request: Protocol[Type]['request'],
    seconds = PATIENCE_SECONDS,
  ): Promise<Protocol[Type]['answer']> {
    const giveUp = (): void => this.end(`no answer within ${formatDuration(seconds)}`);
    const alarm = setTimeout(giveUp, Math.min(1000 * seconds, LONGEST_DELAY));
    const answer = await new Promise<object>((resolve) => {
      this.settle = resolve;
      if (this.death) resolve(this.death);
      // A failure to send means that the process has ended, and `close` says why.
      else this.child.send({ type, ...request }, () => undefined);
    });
    clearTimeout(alarm);
    if ('error' in answer) throw new Error(`${this.version.label}: ${String(answer.error)}`);
    return answer as Protocol[Type]['answer'];
  }

  open(seed: number): Promise<Protocol['open']['answer']> {
    return this.ask('open', { protocols: [PROTOCOL], experiment: this.version.experiment, seed });
  }

  get id(): number | undefined {
    return this.child.pid;
  }

  get hasEnded(): boolean {
    return this.death !== undefined;
  }

  /** Ends the process. `error` is the answer to any request from now on. */
  end(error = 'its process was stopped'): void {
    this.death ??= { error };
    this.child.kill('SIGKILL');
    this.settle?.(this.death);
  }
}

/** Which field of /proc/<pid>/stat holds the core that the process last ran on, counting from after its name. */
const CORE_FIELD = 36;

/**
 * Binds processes to the core that the first of them is on, where Linux and `taskset` allow it, and else does nothing.
 *
 * On a quiet machine each process keeps to a core of its own, and a virtual core can run at half speed for seconds
 * while the host serves someone else. On one core, both versions slow down together. They never run at once.
 */
export function bindToOneCore(ids: readonly (number | undefined)[]): void {
  let core: string;
  try {
    const stat = readFileSync(`/proc/${ids[0]}/stat`, 'utf8');
    core = stat.slice(stat.lastIndexOf(')') + 2).split(' ')[CORE_FIELD];
  } catch {
    return;
  }
  for (const id of ids) spawnSync('taskset', ['-pc', core, String(id)], { stdio: 'ignore' });
}
