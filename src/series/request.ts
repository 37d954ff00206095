// The flags of `decode`: whose each one is, and whether they go together.
import { statSync } from 'node:fs';
import { extname } from 'node:path';
import type { LoadedMethod } from '../decoders/clock.js';
import { methods } from '../decoders/table.js';
import { InputError } from '../errors.js';
import { loadMethod } from '../experiment/decoders.js';
import { resolveMethod } from '../experiment/methods.js';
import type { MethodEntry } from '../experiment/types.js';
import { matchName, nearestName } from '../text/nearest.js';
import { parseDuration } from '../text/parse-duration.js';
import type { ReadOptions } from './read-series.js';

/** How long a plug-in's file may take to load: a minute, unless `--timeout` gives it more. */
export const loadingSeconds = (timeout = 0): number => Math.max(60, timeout);

export interface DecodeRequest extends ReadOptions {
  /** Left out for standard input. */
  readonly data?: string;
  readonly model?: string;
  readonly method?: string;
  readonly implementation?: string;
  /** The flags that may be the method's, as they were typed. */
  readonly options?: Readonly<Record<string, unknown>>;
  readonly fit?: boolean;
  readonly states?: { readonly from: number; readonly to: number };
  readonly emission?: string;
  readonly fitSteps?: number;
  readonly saveModel?: string;
  readonly plot?: string;
  readonly perRow?: boolean;
  /** The seconds that a plug-in may take. */
  readonly timeout?: number;
}

export interface ChosenMethod {
  readonly entry: MethodEntry;
  readonly plugin?: LoadedMethod;
}

/** What a flag takes, and its value from what was typed; undefined if that is no such thing. */
type FlagReader = readonly [takes: string, read: (typed: unknown) => unknown];

const count: FlagReader = [
  'a whole number from 0',
  (typed) => (/^\d+$/.test(String(typed)) ? Number(typed) : undefined),
];
const name: FlagReader = [
  'a name or a number',
  (typed) => (/string|number/.test(typeof typed) ? String(typed) : undefined),
];
const yesOrNo: FlagReader = ['no value', (typed) => ({ true: true, false: false })[String(typed)]];

function secondsIn(typed: unknown): number | undefined {
  try {
    return parseDuration(typeof typed === 'number' ? `${typed}s` : String(typed));
  } catch {
    return undefined;
  }
}

/** The command's flags that a plug-in may have as options too. */
const sharedFlags: Readonly<Record<string, FlagReader>> = {
  skip: count,
  footer: count,
  header: yesOrNo,
  perRow: yesOrNo,
  position: name,
  sheet: name,
  timeout: ['seconds, or a time such as 10min', secondsIn],
};

const flagOf = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

function isSameFile(one: string, other: string | undefined): boolean {
  const [a, b] = [one, other].map((path) => path && statSync(path, { throwIfNoEntry: false }));
  return !!a && !!b && a.dev === b.dev && a.ino === b.ino;
}

/** Refuses flags that do not go together, before any work. */
function checkRequest(request: DecodeRequest): void {
  const { data, model, states, saveModel, plot } = request;
  const refuse = (message: string): never => {
    throw new InputError(message);
  };
  if (model === undefined && states === undefined) {
    refuse('Give a model with --model FILE, or fit one with --fit --states N.');
  }
  if (model !== undefined && (states ?? request.emission) !== undefined) {
    refuse('--states and --emission are for a fit without --model: the model file settles both.');
  }
  for (const key of ['states', 'fitSteps', 'saveModel'] as const) {
    if (!request.fit && request[key] !== undefined) refuse(`${flagOf(key)} needs --fit.`);
  }
  if (plot !== undefined && !['.svg', '.png', '.json'].includes(extname(plot).toLowerCase())) {
    refuse('--plot takes a file that ends in .svg, .png or, for the Vega-Lite spec, .json.');
  }
  if (saveModel !== undefined && isSameFile(saveModel, data))
    refuse('--save-model would overwrite the data.');
  if (plot !== undefined && [data, model].some((input) => isSameFile(plot, input))) {
    refuse('--plot would overwrite a file that is to be read.');
  }
}

function strayFlag(key: string, method: string, known: readonly string[]): InputError {
  const owner = Object.keys(methods).find((other) => key in methods[other].options.shape);
  const nearest = nearestName(key, known);
  const advice = owner ? `It belongs to --method ${owner}.` : nearest && `Did you mean ${flagOf(nearest)}?`;
  return new InputError(
    `There is no flag ${flagOf(key)} for ${method}. ${advice ?? 'See qats-lab decode --help.'}`,
  );
}

/**
 * Deals the flags out to the command and the method, and checks both. A method that lists an option keeps the flag of
 * that name. A plug-in that lists none is given every flag that may be its own.
 * @param ownFlags The command's flags, for suggesting the nearest.
 */
export async function settleRequest(
  given: DecodeRequest,
  ownFlags: readonly string[],
  say: (line: string) => void,
): Promise<{ request: DecodeRequest; method: ChosenMethod }> {
  const { method: use = 'qats', implementation, options: flags = {} } = given;
  const seconds = loadingSeconds(secondsIn(flags.timeout));
  async function choose(options: Readonly<Record<string, unknown>>): Promise<ChosenMethod> {
    const entry = await resolveMethod(
      { ...options, use, ...(implementation && { implementation }) },
      process.cwd(),
    );
    return { entry, plugin: entry.plugin ? await loadMethod(entry, { seconds }) : undefined };
  }
  const builtIn = matchName(use, Object.keys(methods));
  const listed = builtIn ? methods[builtIn].options.shape : (await choose({})).plugin?.defaults;
  const known = Object.keys(listed ?? {});

  const [own, options]: Record<string, unknown>[] = [{}, {}];
  for (const [key, typed] of Object.entries(flags)) {
    let value = typed;
    if (Object.hasOwn(sharedFlags, key) && !matchName(key, known)) {
      const [takes, read] = sharedFlags[key];
      // A flag without a value has taken the next word for one.
      const hasTakenFile =
        sharedFlags[key] === yesOrNo && typeof typed === 'string' && read(typed) === undefined;
      if (hasTakenFile && (given.data ?? own.data) === undefined)
        [own.data, value] = [typed === '-' ? undefined : typed, true];
      if (read(value) !== undefined) own[key] = read(value);
      else if (listed) throw new InputError(`${flagOf(key)} takes ${takes}, not "${String(typed)}".`);
      else say(`Warning: ${flagOf(key)} takes ${takes}, so only ${use} is given it.`);
      if (listed) continue;
    } else if (listed ? !matchName(key, known) : matchName(key, ['use', 'name', 'assume', 'upTo'])) {
      throw strayFlag(key, builtIn ?? use, [...known, ...ownFlags]);
    } else if (!listed) {
      const nearest = nearestName(key, ownFlags);
      if (nearest)
        say(`Warning: ${flagOf(key)} goes to ${use} as an option. Did you mean ${flagOf(nearest)}?`);
    }
    options[key] = value;
  }
  const request = { ...given, ...own };
  const method = await choose(options);
  checkRequest(request);
  return { request, method };
}
