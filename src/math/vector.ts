export type Vector = readonly number[];

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export const sum = (a: Vector): number => a.reduce((total, value) => total + value, 0);
export const norm = (a: Vector): number => Math.hypot(...a);
export const scaled = (a: Vector, by: number): number[] => a.map((value) => value * by);
/** a + by b */
export const moved = (a: Vector, b: Vector, by = 1): number[] => a.map((value, i) => value + by * b[i]);
export const distance = (a: Vector, b: Vector): number => norm(moved(a, b, -1));
export const zeros = (length: number): number[] => new Array(length).fill(0);
export const axis = (length: number, index: number): number[] => zeros(length).with(index, 1);
export const identity = (size: number): number[][] => zeros(size).map((_, i) => axis(size, i));
