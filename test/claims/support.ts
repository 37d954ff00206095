import { verdictTable } from '../../src/report/verdicts.js';
import { Study } from '../../src/report/study.js';
import { load, study } from '../experiment/files.js';

/** A study whose rows come from `row(setting, method, replicate)`. A row may name its `machine`; null is a failed row. */
export function studyOf(experiment, row) {
  const cells = experiment.settings.flatMap((setting) =>
    experiment.methods
      .filter(({ name }) => setting.methods.includes(name))
      .map((method) => {
        const rows = Array.from({ length: experiment.replicates }, (_, r) =>
          row(setting, method.name, r + 1),
        );
        const column = (name) => [name, new Float64Array(rows.map((one) => one?.[name] ?? NaN))];
        return {
          setting,
          method,
          count: rows.filter(Boolean).length,
          run: new Int32Array(rows.map((one) => (one ? (one.machine ?? 0) : -1))),
          values: Object.fromEntries(Object.keys(rows.find(Boolean) ?? {}).map(column)),
          failures: new Map(rows.flatMap((one, r) => (one === null ? [[r + 1, 'It threw.']] : []))),
        };
      }),
  );
  return new Study(experiment, { cells, runs: [{ machine: 'A' }, { machine: 'B' }] });
}

/** A small experiment on QATS and Viterbi with one claim. */
export function claiming(
  claim,
  { grid = {}, replicates = 50, methods = '[qats, viterbi]', ...overrides } = {},
) {
  const rest = `claims: [${JSON.stringify({ statement: 'It is so', ...claim })}]`;
  return load(study({ grid, methods, rest }), {
    replicates,
    ...overrides,
    files: { 'rule.mjs': 'export default { decode: () => [] };' },
  });
}

/** The judgement of an experiment's first claim, with the cells of its row in the table. */
export function judged(experiment, row) {
  const made = studyOf(experiment, row);
  const [judgement] = made.judgeClaims();
  const [[, , , ours, , , evidence]] = verdictTable([judgement], made).rows;
  return { ...judgement, estimate: judgement.cases[0].forHolding, ours, evidence };
}
