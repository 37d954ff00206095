// How `check --against` talks to a version of qats-lab, which may be older or newer than itself.
//
// It forks the version's timer with V8's serialization, sends one request at a time, and gets one answer to each, or
// a `Refusal`. Nothing else of that version is touched, so all its other code is free to change.
//
// Releases must keep speaking every protocol: add optional fields freely, and for any other change add a number.

export const PROTOCOL = 1;

/** Where every release keeps its timer, from the package's root. */
export const TIMER_PATH = 'dist/regression/speed/timer.js';

/** A version that is ready to be timed. */
export interface Version {
  readonly label: string;
  /** The absolute paths of its timer and of its experiment file. */
  readonly timer: string;
  readonly experiment: string;
}

/** One method in one setting: the method's name, and the words of `describeSetting`. */
export interface TaskName {
  readonly setting: string;
  readonly method: string;
}

export interface Times {
  readonly seconds: number;
  readonly prepareSeconds: number;
  /** Of fitting the model, for a method that is given a fitted one. */
  readonly fitSeconds?: number;
}

export interface Protocol {
  /** Comes first. The timer picks one of the protocols on offer, and lists what its experiment can time. */
  open: {
    request: { protocols: readonly number[]; experiment: string; seed: number };
    answer: { protocol: number; tasks: readonly (TaskName & { plugin: string | null; fitted?: boolean })[] };
  };
  /** Sets the series that `time` decodes. Both sides get the same, whatever their generators would make. */
  data: {
    request: { replicate: number; observations: Float64Array; trueSegments: number };
    answer: object;
  };
  /** Prepares and decodes the series once, or `calls` times to warm up, and gives the times of the last. */
  time: {
    request: TaskName & { calls: number };
    answer: Times;
  };
}

export type TimerRequest = {
  [Type in keyof Protocol]: { type: Type } & Protocol[Type]['request'];
}[keyof Protocol];

export interface Refusal {
  readonly error: string;
}
