import { InputError } from '../errors.js';

/** Reads a short text from left to right, and says where it stopped making sense. */
export class Scanner {
  #rest: string;

  constructor(text: string) {
    this.#rest = text.trim();
  }

  /** Takes what matches `pattern` at the very start of the remaining text, if anything does. */
  accept(pattern: RegExp): string | undefined {
    const match = pattern.exec(this.#rest);
    if (match?.index !== 0) return undefined;
    this.#rest = this.#rest.slice(match[0].length).trimStart();
    return match[0];
  }

  /** Like `accept`, where nothing else may come. `wanted` names it for the error. */
  expect(pattern: RegExp, wanted: string): string {
    const taken = this.accept(pattern);
    if (taken !== undefined) return taken;
    const place = this.#rest === '' ? 'at the end of the statistic' : `before "${this.#rest}"`;
    throw new InputError(`Expected ${wanted} ${place}.`);
  }
}
