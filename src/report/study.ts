import type { CellMeasure } from '../claims/cases.js';
import type { PairedValues } from '../claims/evidence.js';
import { percentChange } from '../claims/formula.js';
import { judge, type Judgement } from '../claims/judge.js';
import type { Experiment, Setting } from '../experiment/types.js';
import { isTotalTime, type MeasuredColumn, measureNamed } from '../measures/table.js';
import { summarise, type Summary } from '../statistics/summarise.js';
import type { Cell, Results } from '../store/read.js';

/**
 * The ways to compare two values from the same data set, oriented as in the paper.
 * `own` is the method's value, and `other` that of the method it is compared against, or its own at ν = 1.
 */
const contrasts = {
  /** Above 1, the other method is that many times as fast: the paper's T(Viterbi) / T(QATS). */
  ratio: (own: number, other: number): number => own / other,
  /** The other method's value less this one's: the paper's d(QATS) − d(PMAP). Two equal infinities differ by 0. */
  difference: (own: number, other: number): number => (own === other ? 0 : other - own),
  /** In percent of the value at ν = 1. */
  change: percentChange,
} as const;

/** A number that each replicate gives for a method. */
export interface Quantity {
  /** A column of the results, or `TOTAL_TIME` for preparing and decoding together. */
  readonly measure: string;
  /** Left out for the measure itself. */
  readonly contrast?: keyof typeof contrasts;
  /** The other method of a ratio or difference; the study's reference if left out. */
  readonly against?: string;
}

/** For a time, the index of the one machine that all its values come from; otherwise null. */
interface Timed {
  readonly machine: number | null;
}

export type StudySummary = Summary & Timed;

/** Settings that agree in this differ in ν alone. */
function apartFromNu({ dataKey, scenario, own }: Setting): string {
  return JSON.stringify([dataKey, scenario, own]);
}

/** A measure's values, of which index r is replicate r + 1. NaN marks one that is missing or failed. */
function valuesOf(cell: Cell | undefined, measure: string): Float64Array {
  if (!cell) return new Float64Array(0);
  // The store has room for every replicate asked for, of which few may have run.
  const end = cell.run.findLastIndex((index) => index >= 0) + 1;
  if (Object.hasOwn(cell.values, measure)) return cell.values[measure].subarray(0, end);
  if (!isTotalTime(measure)) return new Float64Array(0);
  const preparing = valuesOf(cell, 'prepare_seconds');
  return valuesOf(cell, 'seconds').map((seconds, r) => seconds + preparing[r]);
}

/** An experiment with its results so far. Tables, figures and claims get all their numbers here. */
export class Study {
  /** The methods' names, in the file's order. */
  readonly methods: readonly string[];
  /** The method that the others are compared against: the one named `qats`, or the first QATS, or the first. */
  readonly reference: string;
  /** All methods but the reference. */
  readonly competitors: readonly string[];
  /** Those that are given a fitted model, in any setting. */
  readonly fittedMethods: readonly string[];
  /** A description of each machine that ran a row, with any revision of the timed code that sets it apart, in the order of their first runs. */
  readonly machines: readonly string[];
  readonly #machineOfRun: readonly number[];
  readonly #cells: ReadonlyMap<string, Cell>;
  readonly #wellSpecified: ReadonlyMap<string, Setting>;
  readonly #summaries = new Map<string, StudySummary>();

  constructor(
    readonly experiment: Experiment,
    readonly results: Results,
  ) {
    const { methods, settings } = experiment;
    const qats = methods.filter(({ use }) => use === 'qats');
    this.methods = methods.map(({ name }) => name);
    this.reference = (qats.find(({ name }) => name.toLowerCase() === 'qats') ?? qats[0] ?? methods[0]).name;
    this.competitors = this.methods.filter((name) => name !== this.reference);
    this.fittedMethods = methods.filter(({ fitted }) => fitted).map(({ name }) => name);
    this.machines = [...new Set(results.runs.map(({ machine }) => machine))];
    this.#machineOfRun = results.runs.map(({ machine }) => this.machines.indexOf(machine));
    this.#cells = new Map(results.cells.map((cell) => [`${cell.setting.id} ${cell.method.name}`, cell]));
    this.#wellSpecified = new Map(
      settings.filter(({ nu }) => nu === 1).map((one) => [apartFromNu(one), one]),
    );
  }

  /** What is known of a measure: its title, its kind, and which way is better. */
  measure(name: string): MeasuredColumn {
    return measureNamed(this.experiment, name);
  }

  /**
   * The values of several sources in the replicates that have them all. Times from different machines are neither
   * pooled nor paired: it keeps the machine that timed most replicates throughout, and of two that tie the first.
   */
  paired(sources: readonly CellMeasure[]): PairedValues & Timed {
    const cells = sources.map(({ setting, method }) => this.#cells.get(`${setting} ${method}`));
    const columns = cells.map((cell, i) => valuesOf(cell, sources[i].measure));
    const runs = cells.flatMap((cell, i) =>
      cell && this.measure(sources[i].measure).kind === 'time' ? [cell.run] : [],
    );
    const byMachine: number[][] = [[], ...this.machines.slice(1).map(() => [])];
    const length = Math.min(...columns.map((column) => column.length));
    let complete = 0;
    for (let r = 0; r < length; r++) {
      if (columns.some((column) => Number.isNaN(column[r]))) continue;
      complete++;
      const machine = runs.length > 0 ? this.#machineOfRun[runs[0][r]] : 0;
      if (runs.every((run) => this.#machineOfRun[run[r]] === machine)) byMachine[machine].push(r);
    }
    const kept = byMachine.reduce((most, own) => (own.length > most.length ? own : most));
    return {
      values: columns.map((column) =>
        kept.length === column.length ? column : new Float64Array(kept.length).map((_, i) => column[kept[i]]),
      ),
      machine: runs.length > 0 && kept.length > 0 ? byMachine.indexOf(kept) : null,
      hasFailures: cells.some((cell) => cell && cell.failures.size > 0),
      hasOtherMachines: kept.length < complete,
    };
  }

  /** A quantity's value in each replicate that has one. */
  sample(setting: Setting, method: string, quantity: Quantity): { values: Float64Array } & Timed {
    const { measure, contrast, against = this.reference } = quantity;
    const own = { setting: setting.id, method, measure };
    const other =
      contrast === 'change'
        ? { ...own, setting: this.#wellSpecified.get(apartFromNu(setting))?.id ?? '' }
        : { ...own, method: against };
    const { values, machine } = this.paired(contrast ? [own, other] : [own]);
    const [first, second] = values;
    return {
      values: contrast ? first.map((value, r) => contrasts[contrast](value, second[r])) : first,
      machine,
    };
  }

  /** The quantiles and the mean of `sample`, computed once. Its `count` is 0 where there is nothing to summarise. */
  summary(setting: Setting, method: string, quantity: Quantity): StudySummary {
    const { measure, contrast, against = this.reference } = quantity;
    const key = JSON.stringify([setting.id, method, measure, contrast, against]);
    let summary = this.#summaries.get(key);
    if (!summary) {
      const { values, machine } = this.sample(setting, method, quantity);
      summary = { ...summarise(values), machine };
      this.#summaries.set(key, summary);
    }
    return summary;
  }

  /** The verdict on each claim, in the file's order. */
  judgeClaims(): Judgement[] {
    return this.experiment.claims.map((claim) => judge(claim, (sources) => this.paired(sources)));
  }
}
