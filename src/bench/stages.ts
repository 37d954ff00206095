import { Bench } from 'tinybench';
import { implementations, type Decoder } from '../decoders/decoder.js';
import { methods } from '../decoders/table.js';
import { comparePaths } from '../kernels/compare-paths.js';
import type { Task } from '../runner/groups.js';
import type { Replicate, Rig } from '../runner/replicate.js';
import type { Samples, Side } from './samples.js';

/** How long V8 is given to compile a stage before its first round. */
const WARM_UP_MILLISECONDS = 100;

/** Something to time: given a fresh data set, it does the untimed part and returns the timed one. */
export interface Stage {
  readonly name: string;
  readonly side: Side;
  setUp(data: Replicate): () => unknown;
}

function decoderStages(rig: Rig, task: Task, side: Side, decoder: Decoder): Stage[] {
  const { name, options } = task.method;
  const preparation = (data: Replicate): (() => unknown) => {
    const problem = rig.problem(task, data);
    return () => decoder.prepare(problem, options, rig.workspace);
  };
  const decoding = (data: Replicate): (() => unknown) => {
    const prepared = preparation(data)();
    return () => decoder.decode(prepared);
  };
  return [
    { name: `${name} prepare`, side, setUp: preparation },
    { name: `${name} decode`, side, setUp: decoding },
  ];
}

/** The stages of one setting's replicate, with each built-in method in both implementations. */
export async function listStages(rig: Rig): Promise<Stage[]> {
  const { workspace } = rig;
  const { setting, tasks } = rig.group;
  const stages: Stage[] = [
    { name: 'generate', side: 'tuned', setUp: (data) => () => rig.generate(data.number) },
  ];
  for (const task of tasks) {
    const { method } = task;
    for (const implementation of method.plugin ? [] : implementations) {
      stages.push(...decoderStages(rig, task, implementation, methods[method.use][implementation]));
    }
  }
  const errors: Stage['setUp'] = (data) => {
    const { path } = rig.time(tasks[0], data);
    return () => comparePaths(path, data.truth, workspace);
  };
  // The limit for whatever reads all of its input: an n × m table that was just written, as a prepared one is.
  const memoryPass: Stage['setUp'] = () => {
    const { byteOffset, byteLength } = workspace.float64(setting.n * setting.m).fill(1);
    return () => workspace.kernels.readThrough(byteOffset, byteOffset + byteLength);
  };
  return [
    ...stages,
    { name: 'errors', side: 'tuned', setUp: errors },
    { name: 'one pass over n·m doubles', side: 'tuned', setUp: memoryPass },
  ];
}

/** Runs each stage for a while on a data set that is never timed. tinybench's own warm-up counts only timed time. */
export function warmUp(rig: Rig, stages: readonly Stage[]): void {
  for (const stage of stages) {
    const end = performance.now() + WARM_UP_MILLISECONDS;
    do stage.setUp(rig.generate(0))();
    while (performance.now() < end);
  }
}

/** Times each stage once on each of the given replicates. No call meets the input of the call before it. */
export function timeStages(
  rig: Rig,
  stages: readonly Stage[],
  replicates: readonly number[],
  samples: Samples,
): void {
  const bench = new Bench({
    time: 0,
    iterations: replicates.length,
    warmup: false,
    retainSamples: true,
    throws: true,
  });
  stages.forEach((stage, index) => {
    let timed: () => unknown;
    let done = 0;
    bench.add(String(index), () => void timed(), {
      async: false,
      beforeEach() {
        timed = stage.setUp(rig.generate(replicates[done++ % replicates.length]));
      },
    });
  });
  bench.runSync().forEach(({ result }, index) => {
    const milliseconds = result.state === 'completed' ? (result.latency.samples ?? []) : [];
    samples.add(
      stages[index].name,
      stages[index].side,
      milliseconds.map((value) => value / 1000),
    );
  });
}
