import { describe, expect, it } from 'vitest';
import { decode } from '../../src/decoders/decode.js';
import { createModel } from '../../src/hmm/model.js';
import { asPairs, implementations, referenceCases } from './support.js';

it('has all 32 reference series', () => expect(referenceCases).toHaveLength(32));

describe.each(implementations)("%s gives the paths of the authors' package", (implementation) => {
  it.each(referenceCases)('$name', (reference) => {
    const model = createModel(reference.model);
    for (const method of ['qats', 'viterbi', 'pmap']) {
      const options = method === 'qats' ? reference.options : {};
      const path = decode(model, reference.y, { method, implementation, ...options });
      expect(asPairs(path), method).toEqual(reference[method]);
    }
  });
});
