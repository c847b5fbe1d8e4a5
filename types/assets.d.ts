/** The bundler inlines shaders as text. */
declare module '*.wgsl' {
  const source: string;
  export default source;
}

/** The bundler inlines compiled kernels as bytes. */
declare module '*.wasm' {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}

/** Any other file that the product carries, such as a style sheet or a code's table, as text. */
declare module '*?raw' {
  const text: string;
  export default text;
}
