// What the kernels and their host agree on. This file is both AssemblyScript and TypeScript.

/** Samples worked on together. Few enough that a formula's rows stay in the first cache, and a multiple of 64. */
export const BLOCK = 128;

/** What an instruction does to rows a, b and c. Most are operations of src/expression/operations.ts. */
export enum Opcode {
  add, subtract, multiply, divide, negate, power,
  less, lessOrEqual, equal, min, max, provided, choose,
  abs, sign, floor, ceil, sqrt, exp, log,
  sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh,
  /** a * b + c, rounded twice as the two steps would be. */
  multiplyAdd,
  /** a to the power b, where b is a count and not a row. */
  wholePower,
  /** a looked up in the table at address b, which has c nodes. */
  lookUp,
}

/** Linear interpolation between nodes this close moves z by about 2e-6 times the curvature of x(z). */
export const NODES_PER_UNIT = 256;
