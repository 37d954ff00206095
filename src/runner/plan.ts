import type { Experiment } from '../experiment/types.js';
import { DONE, emptyInventory, type Inventory } from '../store/inventory.js';
import { generateSeconds, replicateSeconds, taskSeconds } from './cost.js';
import { dataGroups, type DataGroup } from './groups.js';

/** Consecutive replicates of one group: what a worker is handed at a time. */
export interface Batch {
  /** An index into the experiment's `dataGroups`. */
  readonly group: number;
  readonly first: number;
  /** Replicates × tasks, replicate after replicate: 1 for a row that is still to do. */
  readonly wanted: Uint8Array;
}

/** What is left to do of one group. */
export interface Share {
  readonly group: DataGroup;
  /** The replicates that lack a row. */
  readonly units: number;
  readonly rows: number;
  /** Expected, on one worker. */
  readonly seconds: number;
}

/** Long enough that handing over costs nothing, and short enough that the workers finish together. */
const BATCH_SECONDS = 0.1;

/**
 * A run goes over all settings in up to this many rounds. So one that is cut short has some replicates of every
 * setting, and a machine that slows down for a while does not make just a few settings look slow.
 */
const ROUNDS = 10;
const LEAST_ROUND = 10;

/** The rows that a run has to make: those that are missing or failed. */
export class Plan {
  /** The groups that have anything left to do. */
  readonly shares: readonly Share[];
  readonly units: number;
  readonly rows: number;
  /** Expected, on one worker. */
  readonly seconds: number;

  constructor(
    readonly experiment: Experiment,
    private readonly inventory: Inventory = emptyInventory(experiment),
  ) {
    this.shares = dataGroups(experiment)
      .map((group) => this.shareOf(group))
      .filter(({ rows }) => rows > 0);
    const total = (key: 'units' | 'rows' | 'seconds'): number =>
      this.shares.reduce((sum, share) => sum + share[key], 0);
    [this.units, this.rows, this.seconds] = [total('units'), total('rows'), total('seconds')];
  }

  /** Calls `visit` for each row to do in the replicates `first` to `last`, replicate by replicate. */
  private eachRow(
    group: DataGroup,
    first: number,
    last: number,
    visit: (replicate: number, task: number) => void,
  ): void {
    const states = group.tasks.map(
      ({ setting, method }) => this.inventory.map.get(setting.id, method.id)?.states,
    );
    for (let replicate = first; replicate <= last; replicate++) {
      for (let task = 0; task < states.length; task++) {
        if (states[task]?.[replicate - 1] !== DONE) visit(replicate, task);
      }
    }
  }

  private shareOf(group: DataGroup): Share {
    const costs = group.tasks.map(taskSeconds);
    const sums = { units: 0, rows: 0, seconds: 0 };
    let latest = 0;
    this.eachRow(group, 1, this.experiment.replicates, (replicate, task) => {
      if (replicate !== latest) sums.units++;
      latest = replicate;
      sums.rows++;
      sums.seconds += costs[task];
    });
    return { group, ...sums, seconds: sums.seconds + sums.units * generateSeconds(group) };
  }

  /** The work in the order in which it is handed out, made as it is asked for. */
  *batches(workers: number): Generator<Batch, void> {
    const { replicates } = this.experiment;
    const round = Math.max(LEAST_ROUND, Math.ceil(replicates / ROUNDS));
    // However cheap a study looks, every worker gets some of it: a plug-in may be far slower than we guess.
    const largest = Math.ceil(this.units / (4 * workers));
    for (let start = 1; start <= replicates; start += round) {
      const end = Math.min(start + round - 1, replicates);
      for (const { group } of this.shares) {
        const size = Math.min(largest, Math.ceil(BATCH_SECONDS / replicateSeconds(group)));
        const width = group.tasks.length;
        for (let first = start; first <= end; first += size) {
          const last = Math.min(first + size - 1, end);
          const wanted = new Uint8Array((last - first + 1) * width);
          this.eachRow(
            group,
            first,
            last,
            (replicate, task) => (wanted[(replicate - first) * width + task] = 1),
          );
          if (wanted.includes(1)) yield { group: group.index, first, wanted };
        }
      }
    }
  }
}
