import type { Clock } from '../../decoders/clock.js';

type Usage = Pick<
  NodeJS.ResourceUsage,
  'userCPUTime' | 'systemCPUTime' | 'voluntaryContextSwitches' | 'involuntaryContextSwitches'
>;

/**
 * The wall clock, less the time for which the system gave our core to another process. On a busy machine one such
 * wait can outlast a decoder many times over.
 *
 * Processor time alone would not do: it misses a method that sleeps or waits for a file, and some systems count it in
 * coarse ticks. So it stands in only for a stretch in which the system says that it took the core away, and the
 * process never gave it up.
 */
export class NetClock implements Clock {
  private milliseconds = 0;
  private usage: Usage;
  private resumed: number;

  constructor(
    private readonly wall: Clock = performance,
    private readonly readUsage: () => Usage = () => process.resourceUsage(),
  ) {
    this.usage = readUsage();
    this.resumed = wall.now();
  }

  now(): number {
    const elapsed = this.wall.now() - this.resumed;
    const usage = this.readUsage();
    const rise = (key: keyof Usage): number => usage[key] - this.usage[key];
    const onlyWaited = rise('involuntaryContextSwitches') > 0 && rise('voluntaryContextSwitches') === 0;
    const running = (rise('userCPUTime') + rise('systemCPUTime')) / 1000;
    this.milliseconds += onlyWaited ? Math.min(elapsed, running) : elapsed;
    this.usage = usage;
    // The clock stands still while it is being read.
    this.resumed = this.wall.now();
    return this.milliseconds;
  }
}
