import { InputError } from '../errors.js';

/** A fault in a model. `path` leads to the value, as in `['transition', 1]`, so a file reader can name its line. */
export class ModelError extends InputError {
  override name = 'ModelError';

  constructor(
    message: string,
    readonly path: readonly (string | number)[],
  ) {
    super(message);
  }
}

/** A series that has probability zero under its model, from `position` (counted from 1) on. */
export class ImpossibleSeriesError extends InputError {
  override name = 'ImpossibleSeriesError';

  constructor(readonly position: number) {
    super(
      `The observation at position ${position} is impossible under this model: ` +
        'it has density zero in every state that the chain can be in there.',
    );
  }
}
