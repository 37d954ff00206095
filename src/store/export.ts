import type { Experiment } from '../experiment/types.js';
import { measuresOf, valueColumns } from '../measures/table.js';
import { csvNumber, toCsv } from '../text/csv.js';
import { compareNames } from '../text/nearest.js';
import { type LabelColumn, labelColumns, valueType } from './columns.js';
import type { Cell, Results } from './read.js';

const CHUNK_LENGTH = 1 << 16;

/** The line of a cell's replicate, which is empty for a replicate that is missing. */
function lineMaker(
  experiment: Experiment,
  labels: readonly LabelColumn[][],
  cell: Cell,
): (replicate: number) => string {
  const [before, after] = labels.map((columns) => toCsv([columns.map(({ of }) => of(cell))]).slice(0, -1));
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
  // A row begins with what a reader looks for, the setting and the method's name, and ends with the other labels.
  const columns = labelColumns(experiment);
  const labels = [columns.splice(0, experiment.keys.length + 1), columns];
  const [leading, trailing] = labels.map((part) => part.map(({ name }) => name));
  let chunk = toCsv([[...leading, 'replicate', ...valueColumns(experiment), ...trailing, 'error']]);
  const methods = experiment.methods.toSorted((a, b) => compareNames(a.name, b.name));
  for (const setting of experiment.settings) {
    for (const cell of methods.flatMap((method) => results.cell(setting, method) ?? [])) {
      const lineOf = lineMaker(experiment, labels, cell);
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
