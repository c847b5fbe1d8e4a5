// A limit state as instructions for kernels/execute.ts. They are data: opcodes, addresses and counts.
import { type Step, wholePower } from '../expression/formula.js';
import type { Operation } from '../expression/operations.js';
import { Opcode } from './kernels/contract.js';
import type { Model } from './plan.js';

// biome-ignore format: a table
const OPCODES: Readonly<Record<Operation, Opcode>> = {
  '+': Opcode.add, '-': Opcode.subtract, '*': Opcode.multiply, '/': Opcode.divide, '^': Opcode.power,
  '<': Opcode.less, '<=': Opcode.lessOrEqual, '==': Opcode.equal, if: Opcode.choose, provided: Opcode.provided,
  negate: Opcode.negate, abs: Opcode.abs, sign: Opcode.sign, floor: Opcode.floor, ceil: Opcode.ceil,
  min: Opcode.min, max: Opcode.max, sqrt: Opcode.sqrt, exp: Opcode.exp, log: Opcode.log,
  sin: Opcode.sin, cos: Opcode.cos, tan: Opcode.tan, sinh: Opcode.sinh, cosh: Opcode.cosh, tanh: Opcode.tanh,
  asin: Opcode.asin, acos: Opcode.acos, atan: Opcode.atan, atan2: Opcode.atan2,
};

/** Each gives an address in the kernels' memory. A row holds a number for each sample of a block. */
export interface Storage {
  coordinate(index: number): number;
  row(filledWith: number): number;
  table(nodes: Float64Array): number;
}

export interface Program {
  readonly instructions: readonly (readonly [opcode: Opcode, y: number, a: number, b: number, c: number])[];
  /** The row that ends up holding the limit state. */
  readonly result: number;
}

const argsOf = (step: Step) => ('args' in step ? step.args : []);

/** For each sum that can do a product on the way, that product, which nothing else reads. */
function fusedProducts(steps: readonly Step[], readers: readonly number[]): (number | undefined)[] {
  return steps.map((step) =>
    step.kind === '+' ? step.args.find((arg) => steps[arg].kind === '*' && readers[arg] === 1) : undefined,
  );
}

export function programFor({ formula: { steps }, tables }: Model, storage: Storage): Program {
  const readers = steps.map(() => 0);
  for (const arg of steps.flatMap(argsOf)) readers[arg]++;
  const products = fusedProducts(steps, readers);
  const fused = new Set(products);
  const instructions: Program['instructions'][number][] = [];
  const rows: number[] = [];
  /** Rows whose last reader has passed. Writing over them keeps a long formula in the cache. */
  const spare: number[] = [];

  for (const [index, step] of steps.entries()) {
    if (step.kind === 'number') rows[index] = storage.row(step.value);
    else if (step.kind === 'variable') {
      const z = storage.coordinate(step.index);
      const table = tables[step.index];
      if (table) instructions.push([Opcode.lookUp, z, z, storage.table(table), table.length]);
      rows[index] = z;
    } else if (!fused.has(index)) {
      const product = products[index];
      const args =
        product === undefined ? step.args : [...argsOf(steps[product]), ...step.args.filter((arg) => arg !== product)];
      for (const arg of args) if (--readers[arg] === 0 && steps[arg].kind !== 'number') spare.push(rows[arg]);
      const y = spare.pop() ?? storage.row(0);
      const [a, b = a, c = a] = args.map((arg) => rows[arg]);
      const power = wholePower(step, steps);
      if (power) instructions.push([Opcode.wholePower, y, a, power, 0]);
      else instructions.push([product === undefined ? OPCODES[step.kind] : Opcode.multiplyAdd, y, a, b, c]);
      rows[index] = y;
    }
  }
  return { instructions, result: rows[steps.length - 1] };
}
