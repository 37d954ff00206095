import { constants } from 'node:os';
import { join } from 'node:path';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { Mapping } from '../document/keys.js';
import { packageRoot } from '../package.js';
import type { PluginFile } from './file.js';
import { commandOf, type Host, languages } from './languages.js';
import type { Relayed, RelaySetup } from './relay.js';
import { hangError, LONGEST_DELAY } from './time-limit.js';
import { pack, unpack } from './wire.js';

/** What numerical libraries read their number of threads from. */
const THREAD_VARIABLES = [
  'OMP_NUM_THREADS',
  'OPENBLAS_NUM_THREADS',
  'MKL_NUM_THREADS',
  'BLIS_NUM_THREADS',
  'VECLIB_MAXIMUM_THREADS',
  'NUMEXPR_NUM_THREADS',
  'NUMBA_NUM_THREADS',
  'RCPP_PARALLEL_NUM_THREADS',
];

function environmentFor({ path }: PluginFile): NodeJS.ProcessEnv {
  const threads = String(parseInt(process.env.OMP_NUM_THREADS ?? '') || 1);
  return {
    ...Object.fromEntries(THREAD_VARIABLES.map((name) => [name, threads])),
    // Otherwise the order of a set of texts differs from one process to the next.
    PYTHONHASHSEED: '0',
    ...process.env,
    QATS_LAB_METHOD: path,
  };
}

/** One process of R or Python, which serves one method file. It ends with the thread that made it, at the latest. */
export class Interpreter {
  private readonly host: Host;
  private readonly command: string;
  private readonly relay: Worker;
  private readonly port: MessagePort;
  private readonly count = new Int32Array(new SharedArrayBuffer(4));
  private hasAnswered = false;
  /** True once it has ended. It is also true during `ask`, so that a wait which is cut off leaves it so. */
  isLost = false;

  constructor(private readonly file: PluginFile) {
    if (process.platform === 'win32') {
      throw new Error(`On Windows, methods in ${file.language} need qats-lab to be run inside WSL.`);
    }
    this.host = languages[file.language].host as Host;
    this.command = commandOf(this.host);
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    const command = [this.command, join(packageRoot, 'src/plugins/hosts', this.host.script)];
    const env = environmentFor(file);
    this.relay = new Worker(join(packageRoot, 'dist/plugins/relay.js'), {
      workerData: { command, env, port: port2, count: this.count } satisfies RelaySetup,
      transferList: [port2],
      execArgv: [],
    });
    this.relay.unref();
  }

  /** Sends a request and waits for its answer. An error in the method is thrown, with its line. */
  ask(request: Mapping): Mapping {
    this.send(request);
    this.isLost = true;
    for (;;) {
      const given = Atomics.load(this.count, 0);
      const received = receiveMessageOnPort(this.port);
      if (received) return this.read(received.message as Relayed);
      Atomics.wait(this.count, 0, given);
    }
  }

  /** As `ask`, without blocking the thread, and with a limit. */
  async askWithin(seconds: number, request: Mapping): Promise<Mapping> {
    this.send(request);
    let timer: NodeJS.Timeout | undefined;
    const message = await new Promise<Relayed>((resolve, reject) => {
      timer = setTimeout(() => reject(hangError(seconds)), Math.min(1000 * seconds, LONGEST_DELAY));
      this.port.once('message', resolve).once('close', () => reject(new Error('It was stopped.')));
    }).finally(() => clearTimeout(timer));
    return this.read(message);
  }

  private send(request: Mapping): void {
    const packed = pack(request);
    this.port.postMessage(packed, [packed]);
  }

  private read(message: Relayed): Mapping {
    if (!(message instanceof ArrayBuffer)) {
      this.close();
      throw new Error(this.describeEnd(message.status, message.printed));
    }
    this.isLost = false;
    this.hasAnswered = true;
    const answer = unpack(message, 8) as Mapping;
    if (typeof answer.error === 'string') throw new Error(answer.error);
    return answer;
  }

  private describeEnd(status: number, printed: string): string {
    const { language } = this.file;
    // These are the shell's statuses for a command that it cannot find or run.
    if (!this.hasAnswered && (status === 126 || status === 127)) {
      return `Cannot start "${this.command}". Install ${language}, or set ${this.host.variable} to the path of its ${this.host.command}.`;
    }
    const signal = Object.entries(constants.signals).find(([, number]) => number === status - 128)?.[0];
    if (signal) return `${language} ended by ${signal}.`;
    const how = Number.isNaN(status) ? '' : ` with status ${status}`;
    const words = printed.replace(/\s+/g, ' ').trim().slice(-300);
    return `${language} ended${how}.${words && ` Its last output: ${words}`}`;
  }

  close(): void {
    this.isLost = true;
    this.port.close();
    void this.relay.terminate();
  }
}
