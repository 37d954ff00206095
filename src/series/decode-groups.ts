// Decodes each group as a series of its own, and judges the paths.
import { decode } from '../decoders/decode.js';
import { methods } from '../decoders/table.js';
import { InputError, messageOf } from '../errors.js';
import { checkedLogLikelihood, logProbability, logStep } from '../hmm/likelihood.js';
import { checkSize } from '../hmm/limits.js';
import type { Hmm } from '../hmm/model.js';
import type { Path } from '../hmm/path.js';
import { Workspace } from '../kernels/workspace.js';
import { formatCount, formatNumber } from '../text/numbers.js';
import type { ChosenMethod } from './request.js';
import { quoted } from './table/cells.js';
import type { Group } from './table/collector.js';

/** A path falls clearly short if the best one is a hundred times as probable. */
const CLEARLY_SHORT = Math.log(100);

export interface ScoredGroup extends Group {
  readonly model: Hmm;
  readonly logLikelihood: number;
}

export interface DecodedGroup extends ScoredGroup {
  readonly path: Path;
  /** Of the path together with the observations; −∞ for an impossible path. */
  readonly logProbability: number;
}

/** Does some work on each group, and names the group in any complaint. */
function eachGroup<G extends Group, T>(groups: readonly G[], work: (group: G) => T): (G & T)[] {
  return groups.map((group) => {
    try {
      return { ...group, ...work(group) };
    } catch (error) {
      if (group.name === '' || !(error instanceof InputError)) throw error;
      throw new InputError(`Group ${quoted(group.name)}: ${error.message}`);
    }
  });
}

/** Gives each group its model and likelihood, or names the position from which it is impossible. */
export function scoreGroups(groups: readonly Group[], modelFor: (length: number) => Hmm): ScoredGroup[] {
  return eachGroup(groups, ({ observations }) => {
    const model = modelFor(observations.length);
    checkSize(observations.length, model.states);
    return { model, logLikelihood: checkedLogLikelihood(model, observations) };
  });
}

export function decodeGroups(
  groups: readonly ScoredGroup[],
  { entry, plugin }: ChosenMethod,
): DecodedGroup[] {
  const { use, implementation, options } = entry;
  const workspace = plugin && new Workspace(0);
  function pathOf({ name, model, observations }: ScoredGroup): Path {
    if (model.states === 1) return new Uint8Array(observations.length);
    if (!workspace) return decode(model, observations, { ...options, method: use, implementation });
    try {
      return plugin.run({ model, observations }, { workspace, seed: ['decode', name] }).path.slice();
    } catch (error) {
      throw new InputError(`${use} failed: ${messageOf(error)}`);
    }
  }
  return eachGroup(groups, (group) => {
    const path = pathOf(group);
    return { path, logProbability: logProbability(group.model, group.observations, path) };
  });
}

/** Compares the paths with Viterbi's, and warns if they fall clearly short. */
function shortfall(groups: readonly DecodedGroup[], method: string): string[] {
  let [loss, segments, bestSegments, differing] = [0, 0, 0, 0];
  for (const { model, observations, path } of groups) {
    const best = decode(model, observations, { method: 'viterbi' });
    for (let k = 0; k < path.length; k++) {
      if (k === 0 || path[k] !== path[k - 1]) segments++;
      if (k === 0 || best[k] !== best[k - 1]) bestSegments++;
      if (path[k] !== best[k]) differing++;
      // Equal steps are left out, so that a wild value cannot take the digits of the difference.
      else if (k === 0 || path[k - 1] === best[k - 1]) continue;
      loss += logStep(model, observations, best, k) - logStep(model, observations, path, k);
    }
  }
  if (!(loss > CLEARLY_SHORT)) return [];
  const higher = loss < Infinity ? ` is ${formatNumber(loss)} higher in log-probability, and` : '';
  return [
    `Warning: ${method} found ${formatCount(segments, 'segment')}, where the most probable path has ` +
      `${formatCount(bestSegments)}. That path${higher} differs at ${formatCount(differing, 'position')}. ` +
      '--method viterbi finds it.',
  ];
}

/** The scores of the paths, and warnings on those that are impossible or far from the best. */
export function describePaths(groups: readonly DecodedGroup[], { entry, plugin }: ChosenMethod): string[] {
  const total = (key: 'logLikelihood' | 'logProbability'): string =>
    groups
      .reduce((sum, group) => sum + group[key], 0)
      .toFixed(6)
      .replace('Infinity', 'Inf');
  const scores = [
    `Log-likelihood: ${total('logLikelihood')}`,
    `Log-probability of the path: ${total('logProbability')}`,
  ];
  if (plugin?.matchStates)
    return [scores[0], `${entry.name} numbers the states in its own way, not as the model does.`];

  const impossible = groups.filter(({ logProbability }) => logProbability === -Infinity);
  const names = impossible.slice(0, 5).map(({ name }) => quoted(name));
  const where =
    groups.length === 1 ? '' : ` in group ${names.join(', ')}${impossible.length > 5 ? ', …' : ''}`;
  const warning = `Warning: The path is impossible under the model${where}. Viterbi's is always possible.`;
  const isApproximate = plugin !== undefined || methods[entry.use].isApproximate;
  return [
    ...scores,
    ...(impossible.length > 0 ? [warning] : []),
    ...(isApproximate ? shortfall(groups, entry.name) : []),
  ];
}
