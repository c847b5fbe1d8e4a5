/** The point of [low, high] at which `reached` turns true, to the last bit. `reached` must be monotone. */
export function bisect(low: number, high: number, reached: (x: number) => boolean): number {
  for (let middle = (low + high) / 2; middle > low && middle < high; middle = (low + high) / 2) {
    if (reached(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/** The first index of [0, length) at which `reached` is true, or `length`. `reached` must be monotone. */
export function firstIndex(length: number, reached: (index: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (reached(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
