/**
 * A random model of 2 to 6 normal states, with a length for its series. Neighbouring means lie 4 to 10 of their larger
 * sd apart. In a third of the models one or two states are rare, brief and far; in another third the sds differ up to 10⁴-fold.
 */
export function separatedModel(random) {
  const between = (low, high) => low * Math.exp(random.uniform() * Math.log(high / low));
  const states = 2 + Math.floor(5 * random.uniform());
  const kind = ['plain', 'rare', 'unequal'][Math.floor(3 * random.uniform())];
  const length = Math.round(between(300, 5000));
  const [atBottom, atTop] = [
    [true, false],
    [false, true],
    [true, states > 2],
  ][Math.floor(3 * random.uniform())];
  const isRare = (i) => kind === 'rare' && ((atBottom && i === 0) || (atTop && i === states - 1));

  const sds = Array.from({ length: states }, () =>
    kind === 'unequal' ? between(0.01, 100) : between(0.7, 1.4),
  );
  const means = [0];
  for (let i = 1; i < states; i++) {
    const apart = isRare(i) || isRare(i - 1) ? between(15, 300) : between(4, 10);
    means.push(means[i - 1] + apart * Math.max(sds[i], sds[i - 1]));
  }
  const transition = sds.map((_, i) => {
    const leaving = isRare(i) ? between(0.1, 0.9) : between(0.005, 0.2);
    const weights = sds.map((__, j) => (j === i || isRare(j) ? 0 : between(0.2, 1)));
    const total = weights.reduce((sum, weight) => sum + weight) || 1;
    const row = weights.map((weight, j) =>
      j !== i && isRare(j) ? between(2, 8) / length : (leaving * weight) / total,
    );
    row[i] = 1 - row.reduce((sum, entry) => sum + entry);
    return row;
  });
  return { kind, length, model: { transition, means, sds } };
}
