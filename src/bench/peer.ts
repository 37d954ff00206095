// Times the authors' R package, where it is installed, through the methods of the study `paper-authors`.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { methods } from '../decoders/table.js';
import { InputError, messageOf } from '../errors.js';
import { resolveMethod } from '../experiment/methods.js';
import { shippedFolder } from '../experiment/paths.js';
import type { Experiment } from '../experiment/types.js';
import { NormalEmission } from '../hmm/emissions/normal.js';
import { commandOf, languages } from '../plugins/languages.js';
import type { DataGroup, Task } from '../runner/groups.js';
import { Simulation } from '../runner/replicate.js';
import { isWarmUp, TimingLoop } from '../runner/timing.js';
import type { Samples } from './samples.js';

const PEER_METHODS = ['qats', 'viterbi', 'pmap'];

/** The version of the installed package. Throws, saying what is missing, if there is none. */
export function findPeer(): string {
  const words = ['-e', 'cat("", format(packageVersion("QATS")))'];
  const { error, status, stdout } = spawnSync(commandOf(languages.R.host), words, { encoding: 'utf8' });
  const source = 'https://github.com/AlexandreMoesching/QATS';
  if (error) throw new InputError(`--peer needs R with the package at ${source}, but there is no Rscript.`);
  if (status === 0) return stdout.trim().split(' ').pop() as string;
  throw new InputError(
    `--peer needs the authors' R package QATS, which is not installed. Get it from ${source}.`,
  );
}

/** Whether the package has this very method, under this name. */
function isComparable({ method }: Task): boolean {
  const { name, use, options } = method;
  return (
    name === use && PEER_METHODS.includes(use) && isDeepStrictEqual(options, methods[use].options.parse({}))
  );
}

/** How many of our paths were compared with the package's, and how many were the same. */
export interface Agreement {
  compared: number;
  identical: number;
}

/** One of our tasks, with a method of the package in place of ours. It is told the same model. */
async function peerTask(task: Task, file: string, options = {}): Promise<Task> {
  const { name, use, plugin } = await resolveMethod(`./${file}.R`, join(shippedFolder, 'paper-authors'));
  return { ...task, method: { ...task.method, name, use, plugin, options } };
}

/** The package's side of one setting's benchmark. It skips the methods and models that the package does not have. */
export class Peer {
  readonly agreement: Agreement = { compared: 0, identical: 0 };
  private readonly loop = new TimingLoop();

  constructor(
    private readonly experiment: Experiment,
    private readonly group: DataGroup,
    private readonly samples: Samples,
  ) {}

  /** Has the package decode the given replicates, and run as many of its own. */
  async time(replicates: readonly number[]): Promise<void> {
    const { experiment, group, samples, agreement } = this;
    const comparable = group.tasks.filter(isComparable);
    const simulation = await Simulation.create({ ...experiment, measures: [] }, group, undefined, comparable);
    const first = simulation.generate(replicates[0]);
    const ours = comparable.filter((task) => {
      const { emission, regimes } = simulation.problem(task, first).model;
      return emission instanceof NormalEmission && regimes.length === 1;
    });
    const theirs = new Map<Task, Task>();
    for (const task of ours) theirs.set(task, await peerTask(task, `authors-${task.method.use}`));
    for (const task of theirs.values()) await simulation.load(task);

    const indices = ours.map((task) => group.tasks.indexOf(task));
    await this.loop.run(
      { ...group, tasks: group.tasks.map((task) => theirs.get(task) ?? task) },
      indices,
      replicates,
      {
        generate: (replicate) => simulation.generate(replicate),
        time(index, data, replicate) {
          const task = group.tasks[index];
          const { prepareSeconds, seconds, path } = orRefuse(() =>
            simulation.time(theirs.get(task) as Task, data),
          );
          if (isWarmUp(replicate)) return true;
          samples.add('prepare', 'peer', [prepareSeconds]);
          samples.add(`${task.method.name} decode`, 'peer', [seconds]);
          samples.add(`${task.method.name} as stored by run`, 'peer', [seconds]);
          agreement.compared++;
          if (Buffer.compare(path, simulation.time(task, data).path) === 0) agreement.identical++;
          return true;
        },
      },
    );

    // The package's own study decodes with the model that generates, so it has no counterpart to ours under ν > 1.
    if (ours.length === 0 || group.setting.nu !== 1) return;
    const study = await peerTask(ours[0], 'whole-study', { replicates: replicates.length });
    await simulation.load(study);
    const data = simulation.generate(replicates[0]);
    samples.add('replicate', 'peer', [orRefuse(() => simulation.time(study, data)).seconds]);
  }
}

function orRefuse<T>(call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw new InputError(`The authors' package failed: ${messageOf(error)}`);
  }
}
