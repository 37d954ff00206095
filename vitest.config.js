import { defineConfig } from 'vitest/config';

/** For `npm run test:quick`: the quickest files of each layer, from reading a file to judging a claim. */
const quick = [
  '{architecture,manual}',
  '{text,statistics,measures}/*',
  'kernels/{kernels,draws}',
  'hmm/model',
  'decoders/{enumeration,hard-cases,qats,reference-paths}',
  'claims/{grammar,verdicts}',
  'experiment/{grid,ids,json-schema,mistakes,scenarios,spellings}',
  'store/versions',
  'runner/{pinned,plan,timing,machine}',
  'gate/output',
  'series/read-series',
];

export default defineConfig(({ mode }) => ({
  test: {
    include: (mode === 'quick' ? quick : ['**/*']).map((files) => `test/${files}.test.ts`),
    // No test asserts a time: the timeouts only end a hang, also on a slow and busy machine.
    testTimeout: 400_000,
    hookTimeout: 400_000,
  },
}));
