import { baseBytes } from '../decoders/decoder.js';
import { ModelError } from '../hmm/model-error.js';
import { MAX_WORKSPACE_BYTES } from '../kernels/workspace.js';
import { generateBytes } from '../simulate/generate.js';
import { methodBytes, shapeOf } from './decoders.js';
import { describeSetting } from './keys.js';
import { assumedEmission } from './models.js';
import type { MethodEntry, Setting } from './types.js';

function checkMemory(method: MethodEntry, setting: Setting): void {
  const bytes = generateBytes(setting.n) + baseBytes(shapeOf(setting)) + methodBytes(setting, method);
  if (bytes <= MAX_WORKSPACE_BYTES) return;
  throw new ModelError(
    `${method.name} needs ${(bytes / 2 ** 30).toFixed(1)} GiB of memory at ${describeSetting(setting)}, above the ` +
      `limit of 4 GiB. Keep it to smaller settings, as in { use: ${method.use}, upTo: { n: 10001 } }.`,
    [],
  );
}

/** Refuses a method that has no setting, or one that it cannot run on for its memory or its `assume`. */
export async function checkMethodFits(method: MethodEntry, settings: readonly Setting[]): Promise<void> {
  const own = settings.filter(({ methods }) => methods.includes(method.name));
  if (own.length === 0) {
    throw new ModelError(`${method.name} would run on no setting: see its upTo, and each grid's methods.`, [
      'upTo',
    ]);
  }
  for (const setting of own) {
    checkMemory(method, setting);
    if (!method.assume) continue;
    await assumedEmission(setting, method.assume).catch((error: unknown) => {
      if (!(error instanceof ModelError)) throw error;
      const subject = `${method.name} cannot assume ${method.assume?.name} at ${describeSetting(setting)}`;
      throw new ModelError(`${subject}: ${error.message}`, ['assume', ...error.path]);
    });
  }
}
