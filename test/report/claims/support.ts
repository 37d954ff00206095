import { judgeClaims } from '../../../src/report/claims/judge.js';
import { verdictTable } from '../../../src/report/claims/tables.js';
import { Study } from '../../../src/report/study.js';
import { load, study } from '../../experiment/files.js';

/** A study whose rows come from `row(setting, method, replicate)`. A row may name its `machine`; null is a failed row. */
export function studyOf(experiment, row) {
  const cells = new Map();
  for (const setting of experiment.settings) {
    for (const method of setting.methods) {
      const rows = Array.from({ length: experiment.replicates }, (_, r) => row(setting, method, r + 1));
      const names = Object.keys(rows.find(Boolean) ?? {});
      cells.set(setting.id + method, {
        done: rows.filter(Boolean).length,
        failed: rows.filter((one) => one === null).length,
        errors: new Map(),
        columns: new Map(names.map((name) => [name, Float64Array.from(rows, (one) => one?.[name] ?? NaN)])),
        machines: Uint16Array.from(rows, (one) => one?.machine ?? 0),
      });
    }
  }
  return new Study(experiment, { cell: ({ id }, method) => cells.get(id + method), machines: ['A', 'B'] });
}

/** A small experiment on QATS and Viterbi with one claim. */
export function claiming(claim, { grid = {}, replicates = 50, ...overrides } = {}) {
  const rest = `claims: [${JSON.stringify({ statement: 'It is so', ...claim })}]`;
  return load(study({ grid, methods: '[qats, viterbi]', rest }), { replicates, ...overrides });
}

/** The judgement of an experiment's first claim, with the cells of its row in the table. */
export function judged(experiment, row) {
  const [judgement] = judgeClaims(studyOf(experiment, row));
  const [[, , , ours, , , evidence]] = verdictTable([judgement]).rows;
  return { ...judgement, estimate: judgement.findings[0].forHolding, ours, evidence };
}
