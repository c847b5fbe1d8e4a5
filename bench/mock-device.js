// A WebGPU adapter that computes nothing and answers at once, so that a run on it takes only the host's time.

/** WebGPU's defaults. */
const LIMITS = {
  maxBufferSize: 2 ** 28,
  maxStorageBufferBindingSize: 2 ** 27,
  maxUniformBufferBindingSize: 2 ** 16,
  maxStorageBuffersPerShaderStage: 8,
  maxComputeWorkgroupStorageSize: 2 ** 14,
  maxComputeInvocationsPerWorkgroup: 256,
  maxComputeWorkgroupSizeX: 256,
  maxComputeWorkgroupsPerDimension: 65_535,
};

const nothing = () => {};
const pipelineOf = ({ label }) => ({ label, getBindGroupLayout: () => ({}) });

/** A copy of the bytes that `writeBuffer` would take. Its offset and size count elements of a typed array. */
function bytesOf(data, offset = 0, size) {
  const end = size === undefined ? undefined : offset + size;
  if (!ArrayBuffer.isView(data)) return data.slice(offset, end);
  const { buffer, byteOffset, byteLength } = data.subarray?.(offset, end) ?? data;
  return buffer.slice(byteOffset, byteOffset + byteLength);
}

function mockEncoder() {
  const commands = { dispatches: [], copies: [] };
  return {
    beginComputePass() {
      let label;
      return {
        setPipeline: (pipeline) => ({ label } = pipeline),
        setBindGroup: nothing,
        dispatchWorkgroups: (x, y = 1, z = 1) => commands.dispatches.push({ label, workgroups: x * y * z }),
        dispatchWorkgroupsIndirect: () => commands.dispatches.push({ label }),
        end: nothing,
      };
    },
    clearBuffer: nothing,
    copyBufferToBuffer: (source, offset, target, at, size) =>
      commands.copies.push({ source, offset, target, at, size }),
    finish: () => commands,
  };
}

function mockDevice(fill, counts, limits) {
  let writes = [];
  /** However many buffers are read after one submission, the host waits for it once. */
  const waitFor = async (submission) => {
    if (submission && !submission.isAwaited) counts.waits++;
    if (submission) submission.isAwaited = true;
  };
  let latest;
  let buffers = 0;

  function createBuffer({ label, size, usage }) {
    const buffer = { serial: buffers++, label, size, usage, copies: [], unmap: nothing, destroy: nothing };
    buffer.mapAsync = () => waitFor(buffer.submission);
    // A real buffer's memory lasts from one mapping to the next, and mapping the start of it copies nothing.
    let bytes;
    buffer.getMappedRange = (start = 0, length = size - start) => {
      const end = Math.max(start + length, ...buffer.copies.map(({ at, size }) => at + size));
      if (bytes?.byteLength === end) new Uint8Array(bytes).fill(0);
      else bytes = new ArrayBuffer(end);
      for (const { source, offset, at, size } of buffer.copies) {
        fill(new Uint32Array(bytes, at, size / 4), { ...buffer.submission, source, offset });
      }
      counts.bytesRead += length;
      return length === end ? bytes : bytes.slice(start, start + length);
    };
    return buffer;
  }

  function submit(commandBuffers) {
    counts.submits++;
    latest = { writes, dispatches: commandBuffers.flatMap(({ dispatches }) => dispatches) };
    writes = [];
    for (const copy of commandBuffers.flatMap(({ copies }) => copies)) {
      if (copy.target.submission !== latest) Object.assign(copy.target, { submission: latest, copies: [] });
      copy.target.copies.push(copy);
    }
  }

  return Object.assign(new EventTarget(), {
    limits,
    features: new Set(),
    lost: new Promise(nothing),
    queue: {
      submit,
      writeBuffer: (buffer, offset, ...data) => writes.push({ buffer, offset, bytes: bytesOf(...data) }),
      onSubmittedWorkDone: () => waitFor(latest),
    },
    createBuffer,
    createCommandEncoder: mockEncoder,
    createShaderModule: () => ({ getCompilationInfo: async () => ({ messages: [] }) }),
    createComputePipeline: pipelineOf,
    createComputePipelineAsync: async (descriptor) => pipelineOf(descriptor),
    createBindGroup: () => ({}),
    pushErrorScope: nothing,
    popErrorScope: async () => null,
    destroy: nothing,
  });
}

/**
 * `fill(words, read)` writes what the host is about to read, which is otherwise zero. `read` has the `source` buffer
 * and `offset`, and its submission's `writes` ({ buffer, offset, bytes }) and `dispatches` ({ label, workgroups }).
 * `counts.waits` is of submissions whose results were waited for. An error scope does not wait for the queue.
 */
export function mockAdapter(fill = nothing, limits = {}) {
  const counts = { submits: 0, waits: 0, bytesRead: 0 };
  const adapter = {
    info: { vendor: 'mock', architecture: '', device: 'mock', description: '', isFallbackAdapter: false },
    features: new Set(),
    limits: { ...LIMITS, ...limits },
    requestDevice: async () => mockDevice(fill, counts, adapter.limits),
  };
  return { adapter, counts };
}
