import { roundedTo } from '../../src/math/rounding.js';

/** The powers of ten that f64 holds exactly. */
const POWERS = Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));

function toDigits(value: number, digits: number): number {
  const power = POWERS[digits - 1 - Math.floor(Math.log10(Math.abs(value)))];
  // Arithmetic is several times as fast as going through text.
  return power ? Math.round(value * power) / power : roundedTo(value, digits);
}

/** The shortest decimal that is the same f32, so that 189.1 is not shown as 189.10000610351562. */
export function shortest(value: number): number {
  const single = Math.fround(value);
  if (single === 0) return 0;
  for (let digits = 7; digits < 9; digits++) {
    const rounded = toDigits(single, digits);
    if (Math.fround(rounded) === single) return rounded;
  }
  return toDigits(single, 9);
}
