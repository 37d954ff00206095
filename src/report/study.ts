import type { Experiment, Setting } from '../experiment/types.js';
import { type Cell, emptyCell } from './cell.js';
import type { Quantity } from './quantity.js';
import { type Sample, sampleOf } from './sample.js';
import { summarise, type Summary } from './statistics/summarise.js';

/** The stored rows that apply to an experiment, sorted into cells. */
export interface Results {
  cell(setting: Setting, method: string): Cell | undefined;
  /** A description of each machine that ran a row, the busiest first. */
  readonly machines: readonly string[];
}

/** An experiment with its results so far. Tables, figures and claims get all their numbers here. */
export class Study {
  /** The methods' names, in the file's order. */
  readonly methods: readonly string[];
  /** The method that the others are compared against: the one named `qats`, or the first QATS, or the first. */
  readonly reference: string;
  /** All methods but the reference. */
  readonly competitors: readonly string[];
  readonly machines: readonly string[];
  readonly #results: Results;
  readonly #wellSpecified: ReadonlyMap<string, Setting>;
  readonly #summaries = new Map<string, Summary & Pick<Sample, 'machine'>>();

  constructor(
    readonly experiment: Experiment,
    results: Results,
  ) {
    const { methods, settings } = experiment;
    const qats = methods.filter(({ use }) => use === 'qats');
    this.methods = methods.map(({ name }) => name);
    this.reference = (qats.find(({ name }) => name.toLowerCase() === 'qats') ?? qats[0] ?? methods[0]).name;
    this.competitors = this.methods.filter((name) => name !== this.reference);
    this.machines = results.machines;
    this.#results = results;
    this.#wellSpecified = new Map(settings.filter(({ nu }) => nu === 1).map((one) => [dataOf(one), one]));
  }

  /** A method's results in a setting, with the counts of done and failed replicates. */
  cell(setting: Setting | undefined, method: string): Cell {
    return (setting && this.#results.cell(setting, method)) ?? emptyCell;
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
    return sampleOf(this.cell(setting, method), other, quantity);
  }

  /** The quantiles and the mean of `sample`, computed once. Its `count` is 0 where there is nothing to summarise. */
  summary(setting: Setting, method: string, quantity: Quantity): Summary & Pick<Sample, 'machine'> {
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

function dataOf({ dataKey, scenario }: Setting): string {
  return `${dataKey} ${scenario}`;
}
