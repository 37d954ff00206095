import type { Argv } from 'yargs';
import { InputError } from '../errors.js';

/** What yargs knows of the command at hand. Its type declarations leave these out. */
interface Introspection {
  getOptions(): { key: Record<string, unknown> };
  getInternalMethods(): {
    getContext(): { commands: string[] };
    getUsageInstance(): { getCommands(): string[][] };
  };
}

/** A command line that yargs refused. It is noted at once, since yargs forgets a command's flags when it is done. */
export class UsageError extends InputError {
  private readonly command: string | undefined;
  private readonly commands: string[];
  private readonly flags: string[];

  constructor(message: string, parser: Argv) {
    super(message);
    const inside = parser as unknown as Introspection;
    const internals = inside.getInternalMethods();
    this.command = internals.getContext().commands[0];
    this.commands = internals
      .getUsageInstance()
      .getCommands()
      .map(([usage]) => usage.split(' ')[0]);
    this.flags = Object.keys(inside.getOptions().key).map((flag) => `--${flag}`);
  }

  /** The complaint in our words, with the nearest valid name. */
  async explain(words: readonly string[]): Promise<string> {
    const { nearestName, suggestName } = await import('../text/nearest.js');
    if (this.command === undefined && words.length > 0 && !words[0].startsWith('-')) {
      return `There is no command "${words[0]}". ${suggestName(words[0], this.commands)}`;
    }
    const help = `See qats-lab ${this.command ? `${this.command} ` : ''}--help.`;
    const unknown = /^Unknown arguments?: ([^,]*)/.exec(this.message)?.[1];
    if (unknown !== undefined) {
      const flag = words
        .map((word) => word.split('=')[0])
        .find((word) => /^--?(no-)?(.*)/.exec(word)?.[2] === unknown);
      if (flag === undefined) return `"${unknown}" was not expected here. ${help}`;
      const nearest = nearestName(flag, this.flags);
      return `There is no flag ${flag}. ${nearest ? `Did you mean ${nearest}? ` : ''}${help}`;
    }
    const message = this.message
      .replace(/^Not enough arguments following: (.*)/, '--$1 needs a value')
      .replace(/^Not enough non-option arguments.*/, 'An argument is missing');
    return `${message.replace(/\.?$/, '.')} ${help}`;
  }
}
