import type { Progress } from '../../runner/progress.js';
import { formatCount, formatDuration } from '../../text/numbers.js';

/** Where the display goes: stderr, or a stand-in for it. */
export interface Screen {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

const WIDEST_BAR = 40;
const CLEAR_LINE = '\r\x1b[K';

/** Seconds between two displays. Plain lines thin out, so that a night's log stays short. */
const PAUSE = { bar: 0.2, firstLine: 5, longestLine: 300 };

function describe({ planned, done, failed, fraction, remainingSeconds }: Progress): string {
  const left = remainingSeconds && formatDuration(Math.ceil(Number(remainingSeconds.toPrecision(2))));
  return [
    `${String(Math.floor(100 * fraction)).padStart(3)}%`,
    `${formatCount(done + failed)} of ${formatCount(planned, 'row')}`,
    ...(failed > 0 ? [`${formatCount(failed)} failed`] : []),
    ...(left ? [`about ${left} left`] : []),
  ].join('  ');
}

/** A bar that redraws itself on a terminal, and plain lines anywhere else. */
export class ProgressDisplay {
  private readonly isBar: boolean;
  private due: number;

  constructor(private readonly screen: Screen = process.stderr) {
    this.isBar = screen.isTTY === true && process.env.TERM !== 'dumb';
    this.due = this.isBar ? 0 : PAUSE.firstLine;
  }

  update(progress: Progress): void {
    const { elapsedSeconds: elapsed, fraction } = progress;
    if (elapsed < this.due) return;
    if (!this.isBar) {
      this.due = elapsed + Math.min(Math.max(PAUSE.firstLine, elapsed / 4), PAUSE.longestLine);
      this.screen.write(`${describe(progress)}\n`);
      return;
    }
    this.due = elapsed + PAUSE.bar;
    // A line that wrapped could not be redrawn. The bar's width does not follow the text's, or it would twitch.
    const columns = (this.screen.columns || 80) - 1;
    const width = Math.max(0, Math.min(WIDEST_BAR, columns - 60));
    const bar = '█'.repeat(Math.floor(fraction * width)).padEnd(width, '░');
    this.screen.write(CLEAR_LINE + `${bar} ${describe(progress)}`.slice(0, columns));
  }

  /** Takes the bar away, so that a message can stand in its place. */
  clear(): void {
    if (this.isBar) this.screen.write(CLEAR_LINE);
  }
}
