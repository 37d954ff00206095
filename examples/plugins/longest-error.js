// A measure: the longest run of positions that are all decoded wrongly.

/** @type {import('qats-lab').MeasurePlugin} */
export default {
  measure({ path, truth }) {
    let longest = 0;
    for (let k = 0, run = 0; k < path.length; k++) {
      run = path[k] === truth[k] ? 0 : run + 1;
      longest = Math.max(longest, run);
    }
    return longest;
  },
};
