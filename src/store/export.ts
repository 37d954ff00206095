import type { Experiment } from '../experiment/types.js';
import { measuresOf, valueColumns } from '../measures/table.js';
import { csvNumber, toCsv } from '../text/csv.js';
import { labelColumns, valueType } from './columns.js';
import type { Cell, Results } from './read.js';

const CHUNK_LENGTH = 1 << 16;

/** A row begins with what a reader looks for, the setting and the method's name, and ends with the other labels. */
const split = labelColumns.findIndex(({ name }) => name === 'method') + 1;
const [leading, trailing] = [labelColumns.slice(0, split), labelColumns.slice(split)];

/** The line of a cell's replicate, which is empty for a replicate that is missing. */
function lineMaker(experiment: Experiment, cell: Cell): (replicate: number) => string {
  const [before, after] = [leading, trailing].map((columns) =>
    toCsv([columns.map(({ of }) => of(cell.setting, cell.method, experiment.seed))]).slice(0, -1),
  );
  const fields = measuresOf(experiment).map((measure) => {
    const values = cell.values[measure.name];
    // Digits beyond the seventh would only show how a time was rounded for storing.
    return valueType(measure) === 'FLOAT'
      ? (index: number) => csvNumber(Number(values[index].toPrecision(7)))
      : (index: number) => csvNumber(values[index]);
  });
  return (replicate) => {
    const error = cell.failures.get(replicate);
    if (error === undefined && cell.run[replicate - 1] < 0) return '';
    let line = `${before},${replicate},`;
    for (const field of fields) line += `${field(replicate - 1)},`;
    return `${line}${after},${error === undefined ? '\n' : toCsv([[error]])}`;
  };
}

/**
 * The rows as CSV, in pieces of moderate size. They are ordered by setting, then by the method's name, then by
 * replicate, so the text depends neither on the order of the file nor on how the rows came about.
 */
export function* exportCsv(experiment: Experiment, results: Results): Generator<string, void> {
  const names = (columns: typeof labelColumns): string[] => columns.map(({ name }) => name);
  let chunk = toCsv([
    [...names(leading), 'replicate', ...valueColumns(experiment), ...names(trailing), 'error'],
  ]);
  const methods = experiment.methods.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  for (const setting of experiment.settings) {
    for (const cell of methods.flatMap((method) => results.cell(setting, method) ?? [])) {
      const lineOf = lineMaker(experiment, cell);
      for (let replicate = 1; replicate <= experiment.replicates; replicate++) {
        chunk += lineOf(replicate);
        if (chunk.length < CHUNK_LENGTH) continue;
        yield chunk;
        chunk = '';
      }
    }
  }
  yield chunk;
}
