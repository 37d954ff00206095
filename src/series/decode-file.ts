import { InputError } from '../errors.js';
import { chooseEmission } from '../experiment/emissions.js';
import { readModelFile } from '../experiment/model-file.js';
import { DEFAULT_EMISSION } from '../hmm/emissions/index.js';
import { MAX_LENGTH } from '../hmm/limits.js';
import { createModel, type Hmm } from '../hmm/model.js';
import { titleOf } from '../plugins/file.js';
import { withLoadingLimit } from '../plugins/import.js';
import { withinSeconds } from '../plugins/time-limit.js';
import { decodeGroups, describePaths, scoreGroups } from './decode-groups.js';
import { fitGroups } from './fit-groups.js';
import { outputBlocks } from './output.js';
import { plotDecoded } from './plot-series.js';
import { readSource } from './read-series.js';
import { loadingSeconds, settleRequest, type DecodeRequest } from './request.js';
import type { Group } from './table/collector.js';
import type { Bytes } from './table/source.js';

/** Where `decodeFile` reads and writes. */
export interface Terminal {
  /** Opened only if the request names no file. */
  input(): Bytes;
  print(text: string): void | Promise<void>;
  /** One message, for stderr. */
  say(line: string): void;
}

/** How long a plug-in may take over all groups before it counts as hung: as in a study, and a little for each call. */
function pluginSeconds(groups: readonly Group[], states: number): number {
  return groups.reduce(
    (sum, { observations }) => sum + 0.05 + 1e-6 * observations.length * states * states,
    9.95,
  );
}

/**
 * The `decode` command: reads a series, fits a model if asked to, and prints the decoded segments.
 * @param ownFlags The command's flags, to suggest in place of a misspelled one.
 */
export async function decodeFile(
  given: DecodeRequest,
  terminal: Terminal,
  ownFlags: readonly string[] = [],
): Promise<void> {
  const { say } = terminal;
  // Flags, method and model are checked first: the data may take seconds to read.
  const { request, method } = await settleRequest(given, ownFlags, say);
  const { file, emission } = await withLoadingLimit(loadingSeconds(request.timeout), async () => {
    const file = request.model === undefined ? undefined : await readModelFile(request.model);
    const use = request.emission ?? DEFAULT_EMISSION;
    return { file, emission: file?.emission ?? (await chooseEmission(use, process.cwd(), [])) };
  });
  if (request.fit && emission.plugin) {
    throw new InputError(
      `${titleOf(emission.plugin, 'emission')} cannot be fitted. Only built-in families can.`,
    );
  }

  const sharesFlags = method.plugin !== undefined && method.plugin.defaults === undefined;
  const series = await readSource(request.data ?? terminal.input(), request, sharesFlags);
  for (const note of series.notes) say(note);

  const start = file?.spec(MAX_LENGTH) ?? { from: 1, to: 1, ...request.states, emission: emission.name };
  const fitted = request.fit ? await fitGroups(series.groups, start, request, say) : undefined;
  const fixed = fitted && createModel(fitted);
  const modelFor = (length: number): Hmm => fixed ?? (file?.create(length) as Hmm);

  const usual = pluginSeconds(series.groups, fixed?.states ?? file?.states ?? 1);
  // A plug-in that has a timeout of its own must be left the time to act on it.
  const seconds = Math.max(request.timeout ?? usual, sharesFlags ? usual : 0);
  const watched = <T>(plugin: string | null, work: () => T): T =>
    plugin ? withinSeconds(seconds, work, plugin, '--timeout') : work();
  const emissionPlugin = emission.plugin && titleOf(emission.plugin, 'emission');
  const methodPlugin = method.entry.plugin && titleOf(method.entry.plugin, 'method');
  const scored = watched(emissionPlugin, () => scoreGroups(series.groups, modelFor));
  const groups = watched(methodPlugin, () => decodeGroups(scored, method));
  for (const line of describePaths(groups, method)) say(line);

  if (request.plot !== undefined) {
    await plotDecoded(request.plot, series.name, groups, method.entry.name, fitted ?? start);
    say(`Plot: ${request.plot}`);
  }
  for (const block of outputBlocks(groups, request)) await terminal.print(block);
}
