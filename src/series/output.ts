// What `decode` prints: CSV, in which positions and states count from 1.
import { eachSegment } from '../hmm/path.js';
import { posterior } from '../hmm/posterior.js';
import { csvNumber, toCsv } from '../text/csv.js';
import type { DecodedGroup } from './decode-groups.js';

const BLOCK_LENGTH = 1 << 16;

/** The user's text as a cell. A plain number such as -1 needs no guard against spreadsheets, nor does a date. */
function textCell(text: string): string {
  if (/^(-?\d+(\.\d+)?(e[+-]?\d+)?|\w[\w:./-]*)$/.test(text)) return text;
  return /^-\d+,\d+$/.test(text) ? `"${text}"` : toCsv([[text]]).slice(0, -1);
}

/** One segment a line, with `end` included. */
function* segmentLines({ path, positionAt }: DecodedGroup): Generator<string> {
  for (const { start, end, state } of eachSegment(path)) {
    const places = positionAt ? `,${textCell(positionAt(start))},${textCell(positionAt(end - 1))}` : '';
    yield `${start + 1},${end},${state + 1}${places}`;
  }
}

/** One row of the data a line, with the posterior probability of each state to six digits. */
function* rowLines({ model, observations, path, positionAt }: DecodedGroup): Generator<string> {
  const { probabilities } = posterior(model, observations);
  for (let k = 0, cell = 0; k < path.length; k++) {
    let line = `${positionAt ? textCell(positionAt(k)) : k + 1},${csvNumber(observations[k])},${path[k] + 1}`;
    for (let i = 0; i < model.states; i++) line += `,${Number(probabilities[cell++].toPrecision(6))}`;
    yield line;
  }
}

/** The whole output, in blocks. */
export function* outputBlocks(
  groups: readonly DecodedGroup[],
  { group, perRow }: { readonly group?: string; readonly perRow?: boolean },
): Generator<string> {
  const [{ model, positionAt }] = groups;
  const names = perRow
    ? ['position', 'value', 'state', ...Array.from(model.initial, (_, i) => `p${i + 1}`)]
    : ['start', 'end', 'state', ...(positionAt ? ['from', 'to'] : [])];
  let block = toCsv([group === undefined ? names : ['group', ...names]]);
  for (const each of groups) {
    const prefix = group === undefined ? '' : `${textCell(each.name)},`;
    for (const line of (perRow ? rowLines : segmentLines)(each)) {
      block += `${prefix}${line}\n`;
      if (block.length < BLOCK_LENGTH) continue;
      yield block;
      block = '';
    }
  }
  yield block;
}
