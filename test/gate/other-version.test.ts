import { existsSync, mkdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { loadExperiment } from '../../src/experiment/load.js';
import { packageRoot } from '../../src/package.js';
import { buildOtherVersion } from '../../src/gate/other-version/build.js';
import { findSource } from '../../src/gate/other-version/source.js';
import { scratch } from '../cli/harness.js';
import { commitAll, git, plugin, snapshot, study } from './support.js';

const TIMER = 'dist/regression/speed/timer.js';
const project = { 'bench/study.yaml': study('[../mine.js]'), 'mine.js': plugin('/* old */') };
const read = (...parts: string[]) => readFileSync(join(...parts), 'utf8');

async function build(folder: string, against: string, file = 'bench/study.yaml') {
  const experiment = await loadExperiment(join(folder, file));
  const version = await buildOtherVersion(
    await findSource(against, realpathSync(experiment.path)),
    experiment,
    scratch(),
  );
  return { ...version, copy: dirname(dirname(version.experiment)) };
}

it('builds a ref with its own qats-lab, and writes nothing to the tree, its packages or the repository', async () => {
  const script = `fs.mkdirSync('node_modules/.cache'); fs.writeFileSync('built', require('own'))`;
  const folder = scratch({
    ...project,
    '.gitignore': 'node_modules',
    'package.json': JSON.stringify({ scripts: { build: `node -e "${script}"` } }),
    'packages/own/index.js': 'module.exports = "old";',
    'node_modules/qats-lab/package.json': '{}',
    [`node_modules/qats-lab/${TIMER}`]: '',
  });
  symlinkSync('../packages/own', join(folder, 'node_modules/own'));
  commitAll(folder);
  writeFileSync(join(folder, 'packages/own/index.js'), 'module.exports = "new";');
  writeFileSync(join(folder, 'mine.js'), plugin('/* staged */'));
  git(folder, 'add', 'mine.js');
  const before = snapshot(folder);

  const { copy, timer, label } = await build(folder, 'base');
  expect(label).toBe(`base (${git(folder, 'rev-parse', 'HEAD').slice(0, 10)})`);
  expect(read(copy, 'mine.js')).toContain('old');
  expect(read(copy, 'built')).toBe('old');
  expect(timer).toBe(join(realpathSync(folder), 'node_modules/qats-lab', TIMER));
  expect(snapshot(folder)).toEqual(before);
});

it('installs the other version’s dependencies when they are not this one’s', async () => {
  const release = scratch({ 'package.json': '{"name":"qats-lab","version":"0.0.1"}', [TIMER]: '// earlier' });
  const manifest = (path: string) => JSON.stringify({ dependencies: { 'qats-lab': `file:${path}` } });
  const other = scratch({ ...project, 'package.json': manifest(release) });
  const folder = scratch({
    ...project,
    'package.json': manifest(packageRoot),
    'node_modules/qats-lab/x': '',
  });
  expect(read((await build(folder, other)).timer)).toBe('// earlier');
  expect(existsSync(join(other, 'node_modules'))).toBe(false);
});

it('lends an experiment to a version that has the plug-in but not yet the file', async () => {
  const folder = commitAll(scratch({ 'mine.js': plugin('/* old */') }));
  mkdirSync(join(folder, 'bench'));
  writeFileSync(join(folder, 'bench/study.yaml'), project['bench/study.yaml']);
  const { experiment, copy, timer } = await build(folder, 'HEAD');
  expect(read(experiment)).toBe(project['bench/study.yaml']);
  expect(copy).not.toBe(realpathSync(folder));
  expect(timer).toBe(join(packageRoot, TIMER));
});

it('takes a folder that is qats-lab itself, for an experiment that lies elsewhere', async () => {
  const manifest = { name: 'qats-lab', exports: { './package.json': './package.json' } };
  const other = scratch({
    'package.json': JSON.stringify(manifest),
    [TIMER]: '// theirs',
    'node_modules/x': '',
  });
  const { timer } = await build(scratch({ 'a.yaml': study('[qats]') }), other, 'a.yaml');
  expect(read(timer)).toBe('// theirs');
});

it('refuses what cannot be compared, and says why', async () => {
  const folder = commitAll(scratch({ ...project, 'plain.yaml': study('[qats]') }));
  await expect(build(folder, 'bsae')).rejects.toThrow(/bsae is not a folder, nor a commit/);
  await expect(build(folder, '--help')).rejects.toThrow(/not a folder, nor a commit/);
  await expect(build(folder, scratch())).rejects.toThrow(/no version of this project/);
  await expect(build(folder, 'base', 'plain.yaml')).rejects.toThrow(/nothing to compare/);
  const modules = { ...project, 'package.json': '{}', 'node_modules/qats-lab/package.json': '{}' };
  await expect(build(folder, scratch(modules))).rejects.toThrow(/too old to be timed/);
  const broken = { ...modules, 'package.json': '{"scripts":{"build":"echo it broke && exit 3"}}' };
  await expect(build(folder, scratch(broken))).rejects.toThrow(/npm run build[^]*it broke/);
});
