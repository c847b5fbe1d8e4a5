// Fits a .wgsl file to one model. The files stay valid WGSL, given the constants.

export type Constants = Readonly<Record<string, number | boolean>>;

/** Past this many turns, unrolling a loop marked "unroll if few" costs more in compiling than it saves. */
export const FEW = 16;

const MARKED_LOOP = /^( *)for \(var (\w+) = 0u; \2 < (\w+); \2\+\+\) \{ \/\/ unroll(?: if (\w+))?\n([\s\S]*?)^\1\}\n/gm;

/**
 * Writes out each loop marked `// unroll`, `// unroll if few` or `// unroll if CONSTANT`.
 * A constant index lets the compiler fold a load's fields into the code and
 * keep arrays in registers, which drivers do not reliably manage by themselves.
 */
function unroll(source: string, constants: Constants): string {
  return source.replace(MARKED_LOOP, (loop, indent, index, bound, condition, body) => {
    const turns = bound in constants ? Number(constants[bound]) : Number.parseInt(bound, 10);
    const inner = unroll(body, constants);
    if (condition === 'few' ? turns > FEW : constants[condition] === false)
      return `${loop.slice(0, loop.indexOf('\n'))}\n${inner}${indent}}\n`;
    return Array.from(
      { length: turns },
      (_, turn) => `${indent}{ const ${index} = ${turn}u;\n${inner}${indent}}\n`,
    ).join('');
  });
}

/** Joins shader files under declarations of the constants, which are booleans or u32. */
export function specialise(constants: Constants, ...files: string[]): string {
  const declarations = Object.entries(constants).map(
    ([name, value]) => `const ${name} = ${typeof value === 'number' ? `${value}u` : value};\n`,
  );
  return declarations.join('') + unroll(files.join('\n').replaceAll('\r\n', '\n'), constants);
}
