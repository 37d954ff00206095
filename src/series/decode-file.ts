import { chooseEmission } from '../experiment/emissions.js';
import { readModelFile } from '../experiment/model-file.js';
import { DEFAULT_EMISSION } from '../hmm/emissions/index.js';
import { MAX_LENGTH } from '../hmm/limits.js';
import { createModel, type Hmm } from '../hmm/model.js';
import { decodeGroups, decoderFor, type DecodedGroup } from './decode-groups.js';
import { fitGroups } from './fit-groups.js';
import { readSeries } from './read-series.js';
import { checkRequest, requestedMethod, type DecodeRequest } from './request.js';
import { segmentLines } from './segment-lines.js';
import { quoted } from './table/cells.js';
import type { Bytes } from './table/source.js';

/** Where `decodeFile` reads and writes. */
export interface Terminal {
  /** Opened only if the request names no file. */
  input(): Bytes;
  print(text: string): void | Promise<void>;
  /** One message, for stderr. */
  say(line: string): void;
}

function scoreLines(groups: readonly DecodedGroup[]): string[] {
  const total = (key: 'logLikelihood' | 'logProbability'): string =>
    groups
      .reduce((sum, group) => sum + group[key], 0)
      .toFixed(6)
      .replace('Infinity', 'Inf');
  const impossible = groups.filter(({ logProbability }) => logProbability === -Infinity);
  const names = impossible.slice(0, 5).map(({ name }) => quoted(name));
  const where =
    groups.length === 1 ? '' : ` in group ${names.join(', ')}${impossible.length > 5 ? ', …' : ''}`;
  const warning = `Warning: The path is impossible under the model${where}. Viterbi's is always possible.`;
  return [
    `Log-likelihood: ${total('logLikelihood')}`,
    `Log-probability of the path: ${total('logProbability')}`,
    ...(impossible.length > 0 ? [warning] : []),
  ];
}

/**
 * The `decode` command: reads a series, fits a model if asked to, and prints the decoded segments.
 * @param ownFlags The command's flags, to suggest in place of a misspelled one.
 */
export async function decodeFile(
  request: DecodeRequest,
  terminal: Terminal,
  ownFlags: readonly string[] = [],
): Promise<void> {
  // Flags, method and model are checked first: the data may take seconds to read.
  const method = await requestedMethod(request, ownFlags);
  checkRequest(request);
  const pathOf = await decoderFor(method);
  const file = request.model === undefined ? undefined : await readModelFile(request.model);
  const family = await chooseEmission(request.emission ?? DEFAULT_EMISSION, process.cwd(), []);

  const series = await readSeries(request.data ?? terminal.input(), request);
  for (const note of series.notes) terminal.say(note);

  const start = file?.spec(MAX_LENGTH) ?? { states: request.states ?? 0, emission: family.name };
  const fitted = request.fit ? await fitGroups(series.groups, start, request, terminal.say) : undefined;
  const fixed = fitted && createModel(fitted);
  const modelFor = (length: number): Hmm => fixed ?? (file?.create(length) as Hmm);
  const groups = decodeGroups(series.groups, modelFor, pathOf);

  for (const line of scoreLines(groups)) terminal.say(line);
  if (request.plot !== undefined) {
    const { plotDecoded } = await import('./plot-decoded.js');
    await plotDecoded(request.plot, series.name, groups, method.name, fitted ?? start);
    terminal.say(`Plot: ${request.plot}`);
  }
  for (const block of segmentLines(groups, request.group !== undefined)) await terminal.print(block);
}
