import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { packageRoot } from '../../src/package.js';
import { commandOf, languages } from '../../src/plugins/languages.js';
import { exportCsv } from '../../src/store/export.js';
import { readResults } from '../../src/store/read.js';
import { scratch } from '../cli/harness.js';
import { need } from '../plugins/interpreters.js';
import { block, failed, save, study } from '../runner/support.js';

it("the manual's R lines give NA as the error of a good row, and keep a name that looks like NA", async (context) => {
  need(context, 'R');
  const experiment = await study({ replicates: 2, methods: [{ use: 'qats', name: 'NA' }] });
  const results = scratch();
  save(experiment, results, [block(experiment, 0, 0, [1]), failed(0, 0, [2], 'It broke, "badly".')]);
  const manual = /```r\n(.*?)```/s.exec(readFileSync(join(packageRoot, 'docs/results.md'), 'utf8'))?.[1];
  const cwd = scratch({
    'rows.csv': [...exportCsv(experiment, await readResults(experiment, results))].join(''),
    'read.R': `${manual?.replace('pipe("qats-lab export quick")', '"rows.csv"')}
      cat(is.na(rows$error), rows$error[2], is.na(rows$method), rows$d0, sep = "|")`,
  });
  expect(execFileSync(commandOf(languages.R.host), ['read.R'], { cwd, encoding: 'utf8' })).toBe(
    'TRUE|FALSE|It broke, "badly".|FALSE|FALSE|1|NA',
  );
});
