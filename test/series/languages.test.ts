import { describe, expect, test } from 'vitest';
import { cli, scratch } from '../cli/harness.js';
import { need } from '../plugins/interpreters.js';

const files = {
  'model.yaml': 'transition: [[0.9, 0.1], [0.1, 0.9]]\nmeans: [0, 5]\nsds: 1',
  'y.csv': 'g,y\na,0.1\na,NA\na,0.2\nb,NA\nb,0.3\n',
  'gaps.R': 'decode <- function(problem) 1 + is.na(problem$y)',
  'gaps.py': 'def decode(problem): return [int(y != y) for y in problem.y]',
  'fails.R': 'decode <- function(problem) stop("boom")',
  'fails.py': 'def decode(problem): raise ValueError("boom")',
};

describe.each([
  ['R', 'R'],
  ['Python', 'py'],
] as const)('decode with a method in %s', (language, extension) => {
  const decode = (name: string) =>
    cli(
      scratch(files),
      'decode',
      'y.csv',
      '--group=g',
      '--model=model.yaml',
      `--method=./${name}.${extension}`,
    );

  test('hands it each group with its gaps', async (context) => {
    need(context, language);
    expect((await decode('gaps')).stdout).toBe(
      'group,start,end,state\na,1,1,1\na,2,2,2\na,3,3,1\nb,1,1,2\nb,2,2,1\n',
    );
  });

  test('ends with one line that names the group, the file and its error', async (context) => {
    need(context, language);
    const { status, stdout, stderr } = await decode('fails');
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(/Group "a": .*fails\.\w+:1: .*boom\s*$/);
  });
});
