// An experiment as the rest of the package sees it: checked, expanded, and plain data that a worker can be sent.
import type { Implementation } from '../decoders/decoder.js';
import type { ModelSpec } from '../hmm/model.js';
import type { MeasureEntry } from '../measures/table.js';
import type { Claim } from '../claims/claim.js';
import type { PluginFile } from '../plugins/file.js';

/** An emission family, built in or plugged in. */
export interface EmissionChoice {
  /** A built-in family's name, or a plug-in's file name without its extension. */
  readonly name: string;
  readonly plugin: PluginFile | null;
}

/** A family of emissions with the values of its parameters. */
export interface EmissionSpec extends EmissionChoice {
  readonly parameters: Readonly<Record<string, unknown>>;
}

export type KeyValue = number | string | boolean;

export interface GridKey {
  /** As in the file, and the name of its column. */
  readonly name: string;
  /** How tables and figures head it. */
  readonly symbol: string;
  /** The title of its axis, if that says more than the symbol. */
  readonly title?: string;
  /** A key with any value that is no number is `text`. */
  readonly kind: 'count' | 'number' | 'text';
  /** The value that goes without saying. A grid that leaves the key out has it, and labels leave it out. */
  readonly implied?: KeyValue;
}

/** The values that tell one setting from another. A null has no meaning in that setting. */
export interface SettingValues {
  /** The grid's `name`, or that of its model; null for an unnamed grid of the paper's family. */
  readonly scenario: string | null;
  readonly n: number;
  readonly m: number;
  /** The expected number of segments. For an explicit transition matrix it is computed, and seldom whole. */
  readonly s: number;
  /** The exit probability; null for an explicit transition matrix, unless that uses `$p`. */
  readonly p: number | null;
  readonly sigma: number | null;
  readonly nu: number;
  readonly df: number | null;
  /** The name of the family that generates. */
  readonly emission: string;
  /** The values of the grid's keys that are the user's own. */
  readonly own: Readonly<Record<string, KeyValue>>;
}

/** A departure from the model, built in or plugged in. */
export interface DepartureEntry {
  /** A built-in departure's name, or a plug-in's file name without its extension. */
  readonly name: string;
  readonly plugin: PluginFile | null;
  /** With the defaults and each `$name` filled in. */
  readonly options: Readonly<Record<string, unknown>>;
}

/** One point of the design. `generatingModel` and `assumedModel` turn it into models. */
export interface Setting extends SettingValues {
  /** The `setting_id` of its rows: a hash of `dataKey`, the generator's version and the setting's values. */
  readonly id: string;
  /**
   * A hash of the seed, n, the generating model and any departures. Settings have the same data exactly if they share
   * it, as those do that differ only in what the methods are told. With a replicate's number it seeds the generator,
   * unless there is a `drawKey`.
   */
  readonly dataKey: string;
  /** The `dataKey` that it would have without its departures, whose random numbers it shares. Left out without any. */
  readonly drawKey?: string;
  /** How its data depart from its model, in the file's order. Left out if they do not. */
  readonly departures?: readonly DepartureEntry[];
  readonly model: {
    /** Uniform if left out. */
    readonly initial?: ModelSpec['initial'];
    /** Left out where it follows from m and p. */
    readonly transition?: ModelSpec['transition'];
    readonly emission: EmissionSpec;
  };
  /** The names of the methods that run on it, in the file's order. Never empty. */
  readonly methods: readonly string[];
  /** By name, those of its methods that depend on the setting, as they are here. `methodAt` looks them up. */
  readonly variants?: Readonly<Record<string, MethodEntry>>;
}

/** One method under one name. `loadMethod` makes it ready to be called. */
export interface MethodEntry {
  /**
   * The `method_id` of its rows: a hash of the name, the method and its code, options, implementation and `assume`,
   * and of the experiment's `measures`. So a row with this id has every measure asked for, none of them stale.
   */
  readonly id: string;
  /** The ids that its rows had at each earlier version of a built-in method's results, the latest first. */
  readonly earlierIds: readonly string[];
  /** Unique within the experiment. It is the user's text, to be escaped wherever it is shown. */
  readonly name: string;
  /** A built-in method's name, or a plug-in's path as the file gives it. */
  readonly use: string;
  readonly plugin: PluginFile | null;
  /** With a built-in method's defaults filled in. Only `methodAt` fills in a `$name`. */
  readonly options: Readonly<Record<string, unknown>>;
  /** Of a plug-in's options that were filled in, the text to pass instead where the option's default is text. */
  readonly asText?: Readonly<Record<string, unknown>>;
  /** A plug-in has one implementation, which counts as `tuned`. */
  readonly implementation: Implementation;
  /** The family it decodes with, and the parameters that the file fixes; null for the family that generates. */
  readonly assume: EmissionSpec | null;
  /** Its `assume` as written, if that depends on the setting. `assume` is then null, and `methodAt` gives it. */
  readonly assumption?: Readonly<Record<string, unknown>>;
  /** What its `assume` fixes of the chain. */
  readonly chain?: Partial<Pick<ModelSpec, 'initial' | 'transition'>>;
  /** Whether it is given a model fitted to each replicate, of the family in `assume`; before `methodAt`, in any setting. */
  readonly fitted?: boolean;
}

/** A method as it runs in one setting, with each `$name` filled in. */
export function methodAt(method: MethodEntry, { variants }: Setting): MethodEntry {
  return variants && Object.hasOwn(variants, method.name) ? variants[method.name] : method;
}

/** An entry of `figures`, checked. `x`, `colour`, `dash` and `column` are grid keys, or `method`. */
export interface DeclaredFigure extends Readonly<
  Partial<Record<'title' | 'x' | 'colour' | 'dash' | 'column', string>>
> {
  readonly name: string;
  readonly y: readonly string[];
  readonly summary?: 'median' | 'mean';
  readonly scale?: 'linear' | 'log' | 'sqrt';
  /** The ids of the settings that it shows, whatever `--only` selects. */
  readonly settings: readonly string[];
  readonly methods: readonly string[];
}

/** What the flags of the same names change. Numbers may be text, in any spelling that a file allows. */
export interface Overrides {
  readonly seed?: number | string;
  readonly replicates?: number | string;
  /** Such as `n=1001,m=2`. Keys are those of `SettingValues`, and `method`. */
  readonly only?: string | readonly string[];
}

export interface Experiment {
  /** The file's base name without its extension. */
  readonly name: string;
  /** Absolute. */
  readonly path: string;
  /** The file's text. */
  readonly source: string;
  /** What the file says of itself, for the head of its report. */
  readonly description: string | null;
  /** Those that were applied. All that follows takes them into account. */
  readonly overrides: Overrides;
  readonly seed: number;
  readonly replicates: number;
  /** The built-in keys and the user's own, of the whole file. So `--only` changes no column. */
  readonly keys: readonly GridKey[];
  /** Sorted by their values, so in an order that does not depend on the file's. */
  readonly settings: readonly Setting[];
  /** In the file's order. */
  readonly methods: readonly MethodEntry[];
  readonly measures: readonly MeasureEntry[];
  /** The seconds after which one call of a plug-in counts as hung; null leaves that to the runner. */
  readonly timeout: number | null;
  readonly claims: readonly Claim[];
  /** The value of each power in the file that stored results may have a bit off, such as `2^-0.5`. */
  readonly powers?: Readonly<Record<string, number>>;
  readonly figures?: readonly DeclaredFigure[];
}
