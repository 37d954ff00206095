import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { afterAll } from 'vitest';
import { decodeFile } from '../../src/series/decode-file.js';
import type { DecodeRequest } from '../../src/series/request.js';
import { readCsv } from '../text/read-csv.js';

export const folder = mkdtempSync(join(tmpdir(), 'qats-lab-decode-'));
afterAll(() => rmSync(folder, { recursive: true }));

export const stay = (chance: number): number[][] => [
  [chance, 1 - chance],
  [1 - chance, chance],
];

export const plainModel = { transition: stay(0.9), means: [0, 1], sds: [0.1, 0.1] };

let files = 0;

export function fileOf(content: string | Buffer, extension = 'json', name = `${++files}`): string {
  const path = join(folder, `${name}.${extension}`);
  writeFileSync(path, content);
  return path;
}

/** Runs `decode` in this process, on a file's content or a list of values, under the plain model with some changes. */
export async function runDecode(
  data: string | Buffer | readonly number[],
  changes: object = {},
  request: DecodeRequest = {},
) {
  const content = typeof data === 'string' || Buffer.isBuffer(data) ? data : `y\n${data.join('\n')}\n`;
  let [printed, said] = ['', ''];
  await decodeFile(
    { model: fileOf(JSON.stringify({ ...plainModel, ...changes })), ...request },
    {
      input: () => Readable.from([Buffer.from(content)]),
      print: (text) => void (printed += text),
      say: (line) => void (said += `${line}\n`),
    },
  );
  const segments = readCsv(printed).flatMap(({ start, end, state }) =>
    start ? [[start, end, state].map(Number)] : [],
  );
  const score = (name: string): number =>
    Number(new RegExp(`^${name}: (.*)`, 'm').exec(said)?.[1].replace('Inf', 'Infinity'));
  return {
    printed,
    said,
    segments,
    path: segments.flatMap(([start, end, state]) => Array<number>(end - start + 1).fill(state)),
    logLikelihood: score('Log-likelihood'),
    logProbability: score('Log-probability of the path'),
  };
}
