import { dirname, resolve } from 'node:path';
import {
  isAlias,
  isMap,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  type Document,
  type Node,
  type YAMLError,
} from 'yaml';
import { InputError } from '../errors.js';
import { ModelError } from '../hmm/model-error.js';
import { foldKey, type Place } from './keys.js';
import { plainValue, MAX_VALUES } from './plain-value.js';
import { readSmallFile } from './read-file.js';

const EXCERPT_WIDTH = 100;

const syntaxMessages: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'YAML does not allow a tab as indentation. Use spaces.',
  MULTIPLE_DOCS: 'A second YAML document starts here. A file holds one.',
  BLOCK_AS_IMPLICIT_KEY:
    'Check the indentation of this line and the next, and quote any text that holds ": ".',
  MULTILINE_IMPLICIT_KEY: 'Expected "key: value" here, with a space after the colon.',
  RESOURCE_EXHAUSTION: 'Values are nested too deeply.',
};

/** A YAML 1.2 or JSON file that can say on which line each of its values stands. */
export class SourceFile {
  readonly value: unknown;
  /** What the paths in the file are relative to. */
  readonly folder: string;
  private readonly document: Document;
  private readonly lines = new LineCounter();

  /** @param path As messages show it. */
  constructor(
    readonly path: string,
    readonly text: string,
  ) {
    this.folder = dirname(resolve(path));
    // Parsing is slow, so a file with far too many values is refused on a count of the marks that start one.
    if (text.split(/[,[{]|[-:]\s/, MAX_VALUES + 1).length > MAX_VALUES) {
      throw new InputError(`${path} holds more than the limit of ${MAX_VALUES} values.`);
    }
    // Text pasted from a page or a word processor has spaces that YAML does not know.
    const spaced = text.replace(/[\u00a0\u2007\u2009\u202f]/g, ' ');
    // JSON is often given comment lines. They become YAML's, at the same offsets.
    const cleaned = /\.jsonc?$/i.test(path) ? spaced.replace(/^([ \t]*)\/\//gm, '$1##') : spaced;
    // The core schema keeps the key `n` from being read as "no", even under a `%YAML 1.1` directive.
    const options = { lineCounter: this.lines, prettyErrors: false, uniqueKeys: false, schema: 'core' };
    this.document = parseDocument(cleaned, options);
    const fence = text.search(/^```/m);
    if (fence >= 0) throw this.errorAt(fence, 'This line is Markdown, not YAML. Remove it.');
    const unknownTag = this.document.warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
    const fault = this.document.errors[0] ?? unknownTag;
    const braced = fault ? text.search(/\$\{\w+\}/) : -1;
    if (braced >= 0) throw this.errorAt(braced, 'Write a grid value as $name, without braces.');
    if (fault)
      throw this.errorAt(fault.pos[0], syntaxMessages[fault.code] ?? `Invalid YAML: ${fault.message}.`);
    this.value = plainValue(this.document.contents, (offset, message) => {
      throw this.errorAt(offset, message);
    });
    if (this.value === null) throw new InputError(`${path} is empty.`);
  }

  static async read(path: string): Promise<SourceFile> {
    return new SourceFile(path, await readSmallFile(path));
  }

  /** An error that names the file and shows the line of the value at `place`, or of the nearest one around it. */
  error(place: Place, message: string): InputError {
    return this.errorAt(this.offsetOf(place), message);
  }

  /** Does `work` on the value at `place`, and gives any `ModelError` from it its file and line. */
  async at<Result>(place: Place, work: () => Result | Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      throw this.located(place, error);
    }
  }

  /** A `ModelError` about the value at `place` with its file and line; anything else as it is. */
  located(place: Place, error: unknown): unknown {
    return error instanceof ModelError ? this.error([...place, ...error.path], error.message) : error;
  }

  private offsetOf(place: Place): number {
    let node: unknown = this.document.contents;
    let offset = this.document.contents?.range?.[0] ?? 0;
    for (const step of place) {
      if (isAlias(node)) node = node.resolve(this.document);
      let marker: unknown;
      if (typeof step === 'number') {
        // A single value stands for a list of one.
        if (isSeq(node)) marker = node = node.items[step];
      } else if (isMap(node)) {
        const pair = node.items.find(
          ({ key }) => isScalar(key) && foldKey(String(key.value)) === foldKey(step),
        );
        [marker, node] = [pair?.key, pair?.value];
      }
      offset = (marker as Node | undefined)?.range?.[0] ?? offset;
    }
    return offset;
  }

  private errorAt(offset: number, message: string): InputError {
    const { line, col } = this.lines.linePos(Math.min(offset, this.text.trimEnd().length));
    const start = col > EXCERPT_WIDTH ? col - EXCERPT_WIDTH / 2 : 0;
    const excerpt = (this.text.split('\n', line)[line - 1] ?? '').slice(start, start + EXCERPT_WIDTH);
    return new InputError(
      `${this.path}:${line}: ${message}\n  line ${line} | ${excerpt.replace(/\p{Cc}/gu, ' ')}`,
    );
  }
}
