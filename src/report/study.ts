import type { Experiment, Setting } from '../experiment/types.js';
import { type MeasuredColumn, measureNamed } from '../measures/table.js';
import type { Results } from '../store/read.js';
import { type Cell, emptyCell } from './cell.js';
import type { Quantity } from './quantity.js';
import { type Sample, sampleOf } from './sample.js';
import { summarise, type Summary } from '../statistics/summarise.js';

/** The summary of a sample, with the machine that timed it. */
export type StudySummary = Summary & Pick<Sample, 'machine'>;

/** Settings that agree in this differ in ν alone. */
function dataOf({ dataKey, scenario }: Setting): string {
  return `${dataKey} ${scenario}`;
}

/** An experiment with its results so far. Tables, figures and claims get all their numbers here. */
export class Study {
  /** The methods' names, in the file's order. */
  readonly methods: readonly string[];
  /** The method that the others are compared against: the one named `qats`, or the first QATS, or the first. */
  readonly reference: string;
  /** All methods but the reference. */
  readonly competitors: readonly string[];
  /** A description of each machine that ran a row, in the order of their first runs. */
  readonly machines: readonly string[];
  readonly #cells = new Map<string, Cell>();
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
    this.machines = [...new Set(results.runs.map(({ machine }) => machine))];
    const machineOfRun = results.runs.map(({ machine }) => this.machines.indexOf(machine));
    for (const { setting, method, count, failures, values, run } of results.cells) {
      // The store has room for every replicate asked for, of which few may have run.
      const end = run.findLastIndex((index) => index >= 0) + 1;
      this.#cells.set(`${setting.id} ${method.name}`, {
        done: count,
        failed: failures.size,
        columns: new Map(Object.entries(values).map(([name, column]) => [name, column.subarray(0, end)])),
        machines: new Uint16Array(end).map((_, r) => machineOfRun[run[r]] ?? 0),
      });
    }
    this.#wellSpecified = new Map(settings.filter(({ nu }) => nu === 1).map((one) => [dataOf(one), one]));
  }

  /** What is known of a measure: its title, its kind, and which way is better. */
  measure(name: string): MeasuredColumn {
    return measureNamed(this.experiment, name);
  }

  /** A method's results in a setting, with the counts of done and failed replicates. */
  cell(setting: Setting | undefined, method: string): Cell {
    return this.#cells.get(`${setting?.id} ${method}`) ?? emptyCell;
  }

  /** The setting with the same data and ν = 1, if the experiment has it. */
  wellSpecified(setting: Setting): Setting | undefined {
    return this.#wellSpecified.get(dataOf(setting));
  }

  /** A quantity's value in each replicate. */
  sample(setting: Setting, method: string, quantity: Quantity): Sample {
    const other =
      quantity.contrast === 'change'
        ? this.cell(this.wellSpecified(setting), method)
        : this.cell(setting, quantity.against ?? this.reference);
    return sampleOf(
      this.cell(setting, method),
      other,
      quantity,
      this.measure(quantity.measure).kind === 'time',
    );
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
}
