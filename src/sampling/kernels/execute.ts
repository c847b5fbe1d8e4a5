// Runs a formula's instructions, each over a whole block. Twin: src/expression/operations.ts, NaN for NaN.
import { NODES_PER_UNIT, Opcode } from './contract';
import { cos, exp, log, sin } from './elementary';
import { add, at, both, mul, put, ROW, sub } from './rows';

/** Every bit set is a NaN. */
function undefinedWhere(mask: v128, value: v128): v128 {
  return v128.or(mask, value);
}

function isNan(a: v128): v128 {
  return f64x2.ne(a, a);
}

function isZero(a: v128): v128 {
  return f64x2.eq(a, both(0));
}

function truth(holds: v128, a: v128, b: v128): v128 {
  return undefinedWhere(v128.or(isNan(a), isNan(b)), v128.and(holds, both(1)));
}

function sign(a: v128): v128 {
  return v128.bitselect(both(1), v128.bitselect(both(-1), a, f64x2.lt(a, both(0))), f64x2.gt(a, both(0)));
}

function choice(a: v128, b: v128, c: v128): v128 {
  return undefinedWhere(isNan(a), v128.bitselect(c, b, isZero(a)));
}

function power(a: f64, b: f64): f64 {
  return Number.isNaN(a) || (a === 0 && b < 0) ? NaN : a ** b;
}

function wholePower(a: v128, count: usize): v128 {
  let product = a;
  for (let done: usize = 1; done < count; done++) product = mul(product, a);
  return product;
}

function lookUp(y: usize, z: usize, table: usize, nodes: usize): void {
  const last = <f64>(nodes - 1);
  for (let i: usize = 0; i < ROW; i += 16) {
    const unbounded = add(mul(at(z + i), both(NODES_PER_UNIT)), both(last / 2));
    const position = f64x2.pmax(both(0), f64x2.pmin(both(last), unbounded));
    const node = f64x2.pmin(f64x2.floor(position), both(last - 1));
    // Adding 2^52 leaves a whole number in the low bits.
    const index = add(node, both(4503599627370496));
    const one = at(table + 8 * i32x4.extract_lane(index, 0));
    const other = at(table + 8 * i32x4.extract_lane(index, 2));
    const below = v128.shuffle<f64>(one, other, 0, 2);
    put(y + i, add(below, mul(sub(v128.shuffle<f64>(one, other, 1, 3), below), sub(position, node))));
  }
}

/** The operations that are left to the scalar library. */
function scalar(opcode: Opcode, a: f64, b: f64): f64 {
  switch (opcode) {
    case Opcode.power: return power(a, b);
    case Opcode.asin: return Math.asin(a);
    case Opcode.acos: return Math.acos(a);
    case Opcode.atan: return Math.atan(a);
    case Opcode.atan2: return Math.atan2(a, b);
    case Opcode.sinh: return Math.sinh(a);
    case Opcode.cosh: return Math.cosh(a);
    case Opcode.tanh: return Math.tanh(a);
    default: return unreachable();
  }
}

function arithmetic(opcode: Opcode, y: usize, a: usize, b: usize, c: usize, offset: usize): void {
  const left = at(a + offset), right = at(b + offset);
  if (opcode === Opcode.add) put(y + offset, add(left, right));
  else if (opcode === Opcode.subtract) put(y + offset, sub(left, right));
  else if (opcode === Opcode.multiply) put(y + offset, mul(left, right));
  else put(y + offset, add(mul(left, right), at(c + offset)));
}

/** Most instructions are these four, and a turn of a loop costs more than their arithmetic. */
function unrolled(opcode: Opcode, y: usize, a: usize, b: usize, c: usize): void {
  for (let i: usize = 0; i < ROW; i += 64) {
    arithmetic(opcode, y, a, b, c, i);
    arithmetic(opcode, y, a, b, c, i + 16);
    arithmetic(opcode, y, a, b, c, i + 32);
    arithmetic(opcode, y, a, b, c, i + 48);
  }
}

/** Row y may be one of the arguments. */
function apply(opcode: Opcode, y: usize, a: usize, b: usize, c: usize): void {
  let i: usize = 0;
  switch (opcode) {
    case Opcode.add: unrolled(Opcode.add, y, a, b, c); break;
    case Opcode.subtract: unrolled(Opcode.subtract, y, a, b, c); break;
    case Opcode.multiply: unrolled(Opcode.multiply, y, a, b, c); break;
    case Opcode.multiplyAdd: unrolled(Opcode.multiplyAdd, y, a, b, c); break;
    case Opcode.divide:
      for (; i < ROW; i += 16) put(y + i, undefinedWhere(isZero(at(b + i)), f64x2.div(at(a + i), at(b + i))));
      break;
    case Opcode.less:
      for (; i < ROW; i += 16) put(y + i, truth(f64x2.lt(at(a + i), at(b + i)), at(a + i), at(b + i)));
      break;
    case Opcode.lessOrEqual:
      for (; i < ROW; i += 16) put(y + i, truth(f64x2.le(at(a + i), at(b + i)), at(a + i), at(b + i)));
      break;
    case Opcode.equal:
      for (; i < ROW; i += 16) put(y + i, truth(f64x2.eq(at(a + i), at(b + i)), at(a + i), at(b + i)));
      break;
    case Opcode.provided: for (; i < ROW; i += 16) put(y + i, choice(at(a + i), at(b + i), both(NaN))); break;
    case Opcode.choose: for (; i < ROW; i += 16) put(y + i, choice(at(a + i), at(b + i), at(c + i))); break;
    case Opcode.min: for (; i < ROW; i += 16) put(y + i, f64x2.min(at(a + i), at(b + i))); break;
    case Opcode.max: for (; i < ROW; i += 16) put(y + i, f64x2.max(at(a + i), at(b + i))); break;
    case Opcode.negate: for (; i < ROW; i += 16) put(y + i, f64x2.neg(at(a + i))); break;
    case Opcode.abs: for (; i < ROW; i += 16) put(y + i, f64x2.abs(at(a + i))); break;
    case Opcode.sign: for (; i < ROW; i += 16) put(y + i, sign(at(a + i))); break;
    case Opcode.floor: for (; i < ROW; i += 16) put(y + i, f64x2.floor(at(a + i))); break;
    case Opcode.ceil: for (; i < ROW; i += 16) put(y + i, f64x2.ceil(at(a + i))); break;
    case Opcode.sqrt: for (; i < ROW; i += 16) put(y + i, f64x2.sqrt(at(a + i))); break;
    case Opcode.wholePower: for (; i < ROW; i += 16) put(y + i, wholePower(at(a + i), b)); break;
    case Opcode.log: for (; i < ROW; i += 16) put(y + i, log(at(a + i))); break;
    case Opcode.sin: for (; i < ROW; i += 16) put(y + i, sin(at(a + i))); break;
    case Opcode.cos: for (; i < ROW; i += 16) put(y + i, cos(at(a + i))); break;
    case Opcode.tan: for (; i < ROW; i += 16) put(y + i, f64x2.div(sin(at(a + i)), cos(at(a + i)))); break;
    case Opcode.exp: exp(y, a); break;
    case Opcode.lookUp: lookUp(y, a, b, c); break;
    default: for (; i < ROW; i += 8) store<f64>(y + i, scalar(opcode, load<f64>(a + i), load<f64>(b + i)));
  }
}

/** An instruction is five words: its opcode, the row that it writes, and three arguments. */
export function execute(program: usize, instructions: u32): void {
  for (let next = program; next < program + 20 * instructions; next += 20) {
    apply(load<i32>(next), load<u32>(next, 4), load<u32>(next, 8), load<u32>(next, 12), load<u32>(next, 16));
  }
}
