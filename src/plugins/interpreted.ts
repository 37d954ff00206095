// Methods in R and Python. Their interpreter is asked to `load` the file, to `run` it on a problem, or to `count_work`.
// While it runs, it may in turn ask for the log-densities.
import { readFileSync } from 'node:fs';
import type { MethodCall, Timing } from '../decoders/clock.js';
import type { Problem } from '../decoders/decoder.js';
import { isMapping, type Mapping } from '../document/keys.js';
import { messageOf } from '../errors.js';
import { createStream } from '../simulate/stream.js';
import { loadFault, type PluginFile, refuseEdited } from './file.js';
import { Interpreter } from './interpreter.js';
import { languages } from './languages.js';
import { checkedCounts, checkedResult } from './result.js';
import type { MethodCode } from './types.js';

/** This thread's interpreters, and their answers to `load`. A file that does not load is not tried again. */
const interpreters = new Map<string, Interpreter>();
const loads = new Map<string, Promise<Mapping>>();
let users = 0;

const keyOf = ({ hash, path }: PluginFile): string => `${hash} ${path}`;

function start(file: PluginFile): Interpreter {
  interpreters.get(keyOf(file))?.close();
  refuseEdited(file);
  if (readFileSync(file.path).includes(0)) throw new Error('it is not plain text. Save it as UTF-8.');
  const interpreter = new Interpreter(file);
  interpreters.set(keyOf(file), interpreter);
  return interpreter;
}

async function firstLoad(file: PluginFile, seconds: number): Promise<Mapping> {
  try {
    return await start(file).askWithin(seconds, { do: 'load' });
  } catch (error) {
    interpreters.get(keyOf(file))?.close();
    interpreters.delete(keyOf(file));
    throw loadFault(file, 'method', error);
  }
}

function loaded(file: PluginFile, seconds = Infinity): Promise<Mapping> {
  if (hasLostInterpreter(file)) loads.delete(keyOf(file));
  const load = loads.get(keyOf(file)) ?? firstLoad(file, seconds);
  loads.set(keyOf(file), load);
  return load;
}

/** The interpreter of a file. One that has ended, or whose answer nobody waited for, is replaced. */
function interpreterOf(file: PluginFile): Interpreter {
  const known = interpreters.get(keyOf(file));
  if (known && !known.isLost) return known;
  const interpreter = start(file);
  interpreter.ask({ do: 'load' });
  return interpreter;
}

/** Whether a file's interpreter was running in this thread, and is no more. */
export function hasLostInterpreter(file: PluginFile): boolean {
  return interpreters.get(keyOf(file))?.isLost ?? false;
}

/** Does some work, and then ends the interpreters that it started. A thread that ends with its work needs none of this. */
export async function withInterpreters<T>(work: () => Promise<T>): Promise<T> {
  users++;
  try {
    return await work();
  } finally {
    if (--users === 0) {
      for (const interpreter of interpreters.values()) interpreter.close();
      interpreters.clear();
      loads.clear();
    }
  }
}

/** The n × m log-densities as they are, with zeros at a gap, and the seconds that they took. */
function timedLogDensities({ model: { states, emission }, observations }: Problem): Mapping {
  const start = performance.now();
  const table = new Float64Array(observations.length * states);
  try {
    for (let k = 0; k < observations.length; k++) {
      if (Number.isNaN(observations[k])) continue;
      for (let i = 0; i < states; i++) table[k * states + i] = emission.logDensity(observations[k], i);
    }
  } catch (error) {
    return { error: messageOf(error) };
  }
  return { table, seconds: (performance.now() - start) / 1000 };
}

function run(file: PluginFile, problem: Problem, options: Mapping, { seed = [] }: MethodCall): Timing {
  const interpreter = interpreterOf(file);
  const { model } = problem;
  let answer = interpreter.ask({
    do: 'run',
    y: problem.observations,
    m: model.states,
    initial: model.initial,
    regimes: model.regimes.map(({ start, matrix, logMatrix }) => [start, matrix, logMatrix]),
    parameters: model.emission.parameters ?? {},
    true_segments: problem.trueSegments,
    options,
    seed: Math.floor(2 ** 31 * createStream(...seed, 'method').uniform()),
  });
  while (answer.wants) answer = interpreter.ask(timedLogDensities(problem));
  const {
    path,
    change_points: changePoints,
    seconds = answer.seconds,
  } = isMapping(answer.result) ? answer.result : {};
  if ((path === undefined) === (changePoints === undefined)) {
    throw new TypeError('What decode returns must have either a path or change_points.');
  }
  if (typeof seconds !== 'number' || !(seconds >= 0 && seconds < Infinity)) {
    throw new TypeError('The seconds that decode returns must be one number, 0 or more.');
  }
  return {
    ...checkedResult(path ?? { changePoints }, problem, languages[file.language].base),
    seconds,
    prepareSeconds: answer.prepare_seconds as number,
    countWork: () => checkedCounts(interpreter.ask({ do: 'count_work' }).counts, 'count_work'),
  };
}

/** Starts the file's interpreter, unless this thread has done so. */
export async function openInterpreted(file: PluginFile, seconds?: number): Promise<MethodCode> {
  const { defaults, match_states: matchStates, version } = await loaded(file, seconds);
  return {
    defaults,
    interpreter: String(version),
    matchStates: matchStates === true,
    reload() {
      refuseEdited(file);
      interpreterOf(file).ask({ do: 'load' });
    },
    run: (problem, options, call) => run(file, problem, options, call),
  };
}
