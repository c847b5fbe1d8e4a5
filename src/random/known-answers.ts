import type { Words } from './threefry.js';

const ONES = 0xffffffff;

/** The published answers for Threefry4x32-20, from Random123's kat_vectors (D. E. Shaw Research). */
export const KNOWN_ANSWERS: readonly { counter: Words; key: Words; answer: Words }[] = [
  { counter: [0, 0, 0, 0], key: [0, 0, 0, 0], answer: [0x9c6ca96a, 0xe17eae66, 0xfc10ecd4, 0x5256a7d8] },
  {
    counter: [ONES, ONES, ONES, ONES],
    key: [ONES, ONES, ONES, ONES],
    answer: [0x2a881696, 0x57012287, 0xf6c7446e, 0xa16a6732],
  },
  {
    counter: [0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344],
    key: [0xa4093822, 0x299f31d0, 0x082efa98, 0xec4e6c89],
    answer: [0x59cd1dbb, 0xb8879579, 0x86b5d00c, 0xac8b6d84],
  },
];
