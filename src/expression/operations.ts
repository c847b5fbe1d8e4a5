// Everything a formula can do, each with its value, its derivatives and its WGSL side by side.

interface Definition {
  readonly arity: number;
  /** NaN outside the domain, and wherever an argument that matters is NaN. */
  value(a: number, b: number, c: number): number;
  /** The derivative by each argument, given the value y. */
  slopes(y: number, a: number, b: number): readonly number[];
  /** Functions named limit_* are in shaders/sampling/limit_state.wgsl. */
  wgsl(a: string, b: string, c: string): string;
  /** When the arguments are outside the domain. WGSL has no dependable NaN to say so. */
  outside?(a: string, b: string): string;
}

function unary(
  name: string,
  value: (a: number) => number,
  slope: (a: number, y: number) => number,
  outside?: (a: string) => string,
): Definition {
  return { arity: 1, value, slopes: (y, a) => [slope(a, y)], wgsl: (a) => `${name}(${a})`, outside };
}

function binary(
  wgsl: Definition['wgsl'],
  value: Definition['value'],
  slopes: Definition['slopes'],
  outside?: Definition['outside'],
): Definition {
  return { arity: 2, value, slopes, wgsl, outside };
}

/** 1 where it holds and 0 where it does not. */
function comparison(symbol: string, holds: (a: number, b: number) => boolean): Definition {
  return binary(
    (a, b) => `f32(${a} ${symbol} ${b})`,
    (a, b) => (Number.isNaN(a) || Number.isNaN(b) ? Number.NaN : Number(holds(a, b))),
    () => [0, 0],
  );
}

const infix = (symbol: string) => (a: string, b: string) => `${a} ${symbol} ${b}`;
const call = (name: string) => (a: string, b: string) => `${name}(${a}, ${b})`;
const negative = (a: string) => `${a} < 0.0`;
const beyondOne = (a: string) => `abs(${a}) > 1.0`;

// biome-ignore format: a table reads best with one operation to a line
const DEFINITIONS = {
  '+': binary(infix('+'), (a, b) => a + b, () => [1, 1]),
  '-': binary(infix('-'), (a, b) => a - b, () => [1, -1]),
  '*': binary(infix('*'), (a, b) => a * b, (_, a, b) => [b, a]),
  '/': binary(infix('/'), (a, b) => (b === 0 ? Number.NaN : a / b), (y, _, b) => [1 / b, -y / b], (_, b) => `${b} == 0.0`),
  '^': binary(
    call('limit_pow'),
    (a, b) => (Number.isNaN(a) || (a === 0 && b < 0) ? Number.NaN : b === 2 ? a * a : a ** b),
    (y, a, b) => [b === 0 ? 0 : b * a ** (b - 1), a === 0 ? 0 : y * Math.log(a)],
    call('limit_pow_outside'),
  ),
  '<': comparison('<', (a, b) => a < b),
  '<=': comparison('<=', (a, b) => a <= b),
  '==': comparison('==', (a, b) => a === b),
  min: binary(call('min'), (a, b) => Math.min(a, b), (_, a, b) => (a <= b ? [1, 0] : [0, 1])),
  max: binary(call('max'), (a, b) => Math.max(a, b), (_, a, b) => (a >= b ? [1, 0] : [0, 1])),
  atan2: binary(call('atan2'), (a, b) => Math.atan2(a, b), (_, a, b) => [b / (a * a + b * b), -a / (a * a + b * b)]),
  negate: unary('-', (a) => -a, () => -1),
  abs: unary('abs', Math.abs, (a) => (a < 0 ? -1 : 1)),
  sign: unary('sign', Math.sign, () => 0),
  floor: unary('floor', Math.floor, () => 0),
  ceil: unary('ceil', Math.ceil, () => 0),
  sqrt: unary('sqrt', Math.sqrt, (_, y) => 0.5 / y, negative),
  exp: unary('exp', Math.exp, (_, y) => y),
  log: unary('log', Math.log, (a) => 1 / a, negative),
  sin: unary('sin', Math.sin, Math.cos),
  cos: unary('cos', Math.cos, (a) => -Math.sin(a)),
  tan: unary('tan', Math.tan, (_, y) => 1 + y * y),
  asin: unary('asin', Math.asin, (a) => 1 / Math.sqrt(1 - a * a), beyondOne),
  acos: unary('acos', Math.acos, (a) => -1 / Math.sqrt(1 - a * a), beyondOne),
  atan: unary('atan', Math.atan, (a) => 1 / (1 + a * a)),
  sinh: unary('sinh', Math.sinh, Math.cosh),
  cosh: unary('cosh', Math.cosh, Math.sinh),
  tanh: unary('limit_tanh', Math.tanh, (_, y) => 1 - y * y),
  /** b, whose domain is where a holds. */
  provided: binary((_, b) => b, (a, b) => (a ? b : Number.NaN), () => [0, 1], (a) => `${a} == 0.0`),
  if: {
    arity: 3,
    value: (a, b, c) => (Number.isNaN(a) ? a : a ? b : c),
    slopes: (_, a) => (a ? [0, 1, 0] : [0, 0, 1]),
    wgsl: (a, b, c) => `select(${c}, ${b}, ${a} != 0.0)`,
  },
} satisfies Record<string, Definition>;

export type Operation = keyof typeof DEFINITIONS;
export const OPERATIONS: Readonly<Record<Operation, Definition>> = DEFINITIONS;
