import type { Experiment } from '../experiment/types.js';
import type { RowBlock } from './columns.js';
import { encodePart } from './encode-part.js';
import { publish } from './folder.js';
import type { Provenance } from './provenance.js';

/** A part is saved once it has this many rows, which bounds the memory that saving and reading take. */
const FULL_PART_ROWS = 10_000;

/** Gathers the rows of one run and saves them as parts. A save never looks at what is stored already. */
export class PartWriter {
  private blocks: RowBlock[] = [];
  private rows = 0;
  private parts = 0;

  constructor(
    private readonly folder: string,
    private readonly experiment: Experiment,
    private readonly provenance: Provenance,
  ) {}

  add(blocks: readonly RowBlock[]): void {
    for (const block of blocks) {
      this.blocks.push(block);
      this.rows += block.replicates.length;
    }
    if (this.rows >= FULL_PART_ROWS) this.save();
  }

  /** Saves the rows added since the last save, if there are any. Names sort by the start of their run. */
  save(): void {
    if (this.rows === 0) return;
    const { date, run } = this.provenance;
    const name = `${date.replace(/[-:.]/g, '')}-${run}-${String(++this.parts).padStart(6, '0')}.parquet`;
    publish(this.folder, name, encodePart(this.experiment, this.blocks, this.provenance));
    this.blocks = [];
    this.rows = 0;
  }
}
