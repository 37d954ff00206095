import { toHmm, type Hmm, type ModelSpec } from './model.js';

/** The product of a table of `rows` × `size` and one of `size` × `size`. */
function multiply(left: Float64Array, right: Float64Array, size: number): Float64Array {
  const product = new Float64Array(left.length);
  for (let row = 0; row < left.length; row += size) {
    for (let k = 0; k < size; k++) {
      for (let j = 0; j < size; j++) product[row + j] += left[row + k] * right[k * size + j];
    }
  }
  return product;
}

/**
 * The expected number of segments of a chain of `length` positions (appendix F): one, plus the chance of a switch
 * summed over all moves. A last coordinate beside the state's distribution gathers that sum, so that a move is
 * one linear map and a regime takes O(m³ log n) by repeated squaring. Summing switches, where the lemma subtracts
 * stays from n, keeps the digits when switches are rare.
 */
export function expectedSegments(model: Hmm | ModelSpec, length: number): number {
  const { states, initial, regimes } = toHmm(model);
  const size = states + 1;
  let current: Float64Array = Float64Array.of(...initial, 1);
  regimes.forEach(({ start, matrix }, index) => {
    let move: Float64Array = new Float64Array(size * size);
    move[size * size - 1] = 1;
    for (let i = 0; i < states; i++) {
      for (let j = 0; j < states; j++) {
        move[i * size + j] = matrix[i * states + j];
        if (i !== j) move[i * size + states] += matrix[i * states + j];
      }
    }
    const end = Math.min(regimes[index + 1]?.start ?? length, length);
    for (let moves = end - Math.max(start, 1); moves > 0; moves = Math.floor(moves / 2)) {
      if (moves % 2 === 1) current = multiply(current, move, size);
      if (moves > 1) move = multiply(move, move, size);
    }
  });
  return current[states];
}
