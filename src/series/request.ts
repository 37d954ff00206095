import { statSync } from 'node:fs';
import { extname } from 'node:path';
import { methods } from '../decoders/table.js';
import { InputError } from '../errors.js';
import { resolveMethod } from '../experiment/methods.js';
import type { MethodEntry } from '../experiment/types.js';
import { matchName, nearestName } from '../text/nearest.js';
import type { ReadOptions } from './read-series.js';

/** The flags of `decode`. */
export interface DecodeRequest extends ReadOptions {
  /** Left out for standard input. */
  readonly data?: string;
  readonly model?: string;
  readonly method?: string;
  readonly implementation?: string;
  /** Every flag that the command itself does not know. */
  readonly options?: Readonly<Record<string, unknown>>;
  readonly fit?: boolean;
  readonly states?: number;
  readonly emission?: string;
  readonly fitSteps?: number;
  readonly saveModel?: string;
  readonly plot?: string;
}

const flagOf = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

function isSameFile(one: string, other: string | undefined): boolean {
  const [a, b] = [one, other].map((path) => path && statSync(path, { throwIfNoEntry: false }));
  return !!a && !!b && a.dev === b.dev && a.ino === b.ino;
}

/** Refuses flags that do not go together, before any work. */
export function checkRequest(request: DecodeRequest): void {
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

/** The method with its options. `ownFlags` are the command's, for suggesting the nearest. */
export async function requestedMethod(
  { method = 'qats', implementation, options = {} }: DecodeRequest,
  ownFlags: readonly string[],
): Promise<MethodEntry> {
  const builtIn = matchName(method, Object.keys(methods));
  const known = builtIn === undefined ? [] : Object.keys(methods[builtIn].options.shape);
  // A plug-in is handed any option but the keys that describe a method in an experiment file.
  const isStray = (key: string): boolean =>
    builtIn === undefined
      ? matchName(key, ['use', 'name', 'assume', 'upTo']) !== undefined
      : matchName(key, known) === undefined;
  const stray = Object.keys(options).find(isStray);
  if (stray !== undefined) {
    const owner = Object.keys(methods).find((name) => stray in methods[name].options.shape);
    const nearest = nearestName(stray, [...known, ...ownFlags]);
    const advice = owner ? `It belongs to --method ${owner}.` : nearest && `Did you mean ${flagOf(nearest)}?`;
    throw new InputError(
      `There is no flag ${flagOf(stray)} for ${builtIn ?? method}. ${advice ?? 'See qats-lab decode --help.'}`,
    );
  }
  return resolveMethod({ ...options, use: method, ...(implementation && { implementation }) }, process.cwd());
}
