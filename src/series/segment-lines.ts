import { toCsv } from '../text/csv.js';
import type { DecodedGroup } from './decode-groups.js';

const BLOCK_LENGTH = 1 << 16;

/** A group's name as a first cell. One that is a plain number, such as -1, needs no guard against spreadsheets. */
function groupCell(name: string): string {
  return /^-?\d+(\.\d+)?$/.test(name) ? `${name},` : `${toCsv([[name]]).slice(0, -1)},`;
}

/** The paths as CSV, in blocks: one segment a line, counting from 1 with `end` included. */
export function* segmentLines(groups: readonly DecodedGroup[], isGrouped: boolean): Generator<string> {
  let block = `${isGrouped ? 'group,' : ''}start,end,state\n`;
  for (const { name, path } of groups) {
    const prefix = isGrouped ? groupCell(name) : '';
    let start = 1;
    for (let end = 1; end <= path.length; end++) {
      if (end < path.length && path[end] === path[end - 1]) continue;
      block += `${prefix}${start},${end},${path[end - 1] + 1}\n`;
      start = end + 1;
      if (block.length < BLOCK_LENGTH) continue;
      yield block;
      block = '';
    }
  }
  yield block;
}
