import { messageOf } from '../problem/errors.js';
import { DeviceFailure } from '../search/backend.js';
import { type Pipeline, pipelineFor } from './pipelines.js';
import { Params } from './reflection.js';

/** GPUBufferUsage and GPUMapMode, which are globals only in a browser. */
const USAGE = { mapRead: 0x01, copySource: 0x04, copyDestination: 0x08, uniform: 0x40, storage: 0x80 };
const MAP_READ = 1;
/** As in `shaders/include/grid.wgsl`. */
const WORKGROUPS_PER_ROW = 32_768;

export interface Kernel extends Pipeline {
  name: string;
}

export type Workgroups = readonly [x: number, y?: number, z?: number];

/** A dispatch of `count` workgroups, for a shader that includes `grid`. */
export function folded(count: number): Workgroups {
  const whole = Math.ceil(count);
  return whole <= WORKGROUPS_PER_ROW ? [whole] : [WORKGROUPS_PER_ROW, Math.ceil(whole / WORKGROUPS_PER_ROW)];
}

/** Times dispatches for a benchmark. `encode` records one in a pass of its own. */
export interface Profiler {
  time(kernel: string, encode: (encoder: GPUCommandEncoder, pass?: GPUComputePassDescriptor) => void): Promise<void>;
}

export function largestBuffer({ limits }: GPUDevice): number {
  // Shaders index in 32 bits, and hosts map no more than this with ease.
  return Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize, 2 ** 30);
}

/** A copy without a source clears. */
type Command = { kernel: Kernel; workgroups: Workgroups } | { from?: string; to: string; bytes: number };

/**
 * One swarm's buffers and work on a device. Buffers are bound to shaders by name. Every call to the device runs in
 * error scopes, which `finish` and `read` settle: a fault of the device is a DeviceFailure, and one of ours a plain Error.
 */
export class Session {
  profiler?: Profiler;
  private closed = false;
  private readonly buffers = new Map<string, GPUBuffer>();
  private readonly bindGroups = new Map<Kernel, GPUBindGroup>();
  private readonly params: Params;
  private readonly commands: Command[] = [];
  private readonly scopes: Promise<Error | undefined>[] = [];

  /** @param source Any shader that declares this session's `struct Params`. */
  constructor(
    readonly device: GPUDevice,
    source: string,
  ) {
    this.params = new Params(source);
    this.allocate('params', this.params.bytes.byteLength, USAGE.uniform | USAGE.copyDestination);
  }

  /** Replaces any buffer of that name. */
  storage(name: string, contents: number | ArrayBufferView): void {
    const bytes = typeof contents === 'number' ? contents : contents.byteLength;
    this.allocate(name, bytes, USAGE.storage | USAGE.copySource | USAGE.copyDestination);
    if (typeof contents !== 'number') this.write(name, contents);
  }

  /** Makes room for the largest `read`. */
  reserveReadBack(bytes: number): void {
    if (bytes <= (this.buffers.get('read-back')?.size ?? 0)) return;
    this.allocate('read-back', bytes, USAGE.mapRead | USAGE.copyDestination);
  }

  async kernel(name: string, source: string, constants: Record<string, number> = {}): Promise<Kernel> {
    try {
      return { name, ...(await pipelineFor(this.device, name, source, constants)) };
    } catch (error) {
      throw await this.explain(error);
    }
  }

  /** Takes effect for everything that has not been submitted yet, as does `write`. */
  set(values: Record<string, number>): void {
    this.params.set(values);
  }

  get(name: string): number {
    return this.params.get(name);
  }

  write(name: string, data: ArrayBufferView, offset = 0): void {
    // Not every implementation takes shared memory, or honours a view's offset.
    const own = data.buffer instanceof ArrayBuffer && data.buffer.byteLength === data.byteLength;
    const bytes = own
      ? data.buffer
      : new Uint8Array(new Uint8Array(data.buffer, data.byteOffset, data.byteLength)).buffer;
    this.watched(() => this.device.queue.writeBuffer(this.buffer(name), offset, bytes));
  }

  dispatch(kernel: Kernel, workgroups: Workgroups): void {
    this.commands.push({ kernel, workgroups });
  }

  copy(from: string, to: string, bytes = this.buffer(from).size): void {
    this.commands.push({ from, to, bytes });
  }

  clear(name: string, bytes: number): void {
    this.commands.push({ to: name, bytes });
  }

  /** Submits what was recorded, and waits for it. */
  async finish(): Promise<void> {
    await this.submit();
    await this.settle(this.device.queue.onSubmittedWorkDone());
  }

  /** Submits what was recorded, and reads part of a buffer back. */
  async read(name: string, bytes = this.buffer(name).size, offset = 0): Promise<ArrayBuffer> {
    this.reserveReadBack(bytes);
    await this.submit((encoder) =>
      encoder.copyBufferToBuffer(this.buffer(name), offset, this.buffer('read-back'), 0, bytes),
    );
    const staging = this.buffer('read-back');
    await this.settle(this.watched(() => staging.mapAsync(MAP_READ, 0, bytes)));
    try {
      const contents = staging.getMappedRange(0, bytes).slice(0);
      staging.unmap();
      return contents;
    } catch (error) {
      throw await this.explain(error);
    }
  }

  close(): void {
    for (const buffer of this.buffers.values()) buffer.destroy();
    this.buffers.clear();
    this.closed = true;
  }

  private async submit(last?: (encoder: GPUCommandEncoder) => void): Promise<void> {
    const { device, profiler } = this;
    const commands = this.commands.splice(0);
    this.write('params', new Uint8Array(this.params.bytes));
    const send = (batch: Command[], after?: typeof last) =>
      this.watched(() => {
        const encoder = device.createCommandEncoder();
        for (const command of batch) this.encode(encoder, command);
        after?.(encoder);
        device.queue.submit([encoder.finish()]);
      });
    if (!profiler) return send(commands, last);
    for (const command of commands) {
      const name = 'kernel' in command ? command.kernel.name : 'copy';
      await profiler.time(name, (encoder, pass) => this.encode(encoder, command, pass));
    }
    send([], last);
  }

  private encode(encoder: GPUCommandEncoder, command: Command, descriptor?: GPUComputePassDescriptor): void {
    if ('to' in command) {
      const { from, to, bytes } = command;
      if (from === undefined) encoder.clearBuffer(this.buffer(to), 0, bytes);
      else encoder.copyBufferToBuffer(this.buffer(from), 0, this.buffer(to), 0, bytes);
      return;
    }
    const [x, y = 1, z = 1] = command.workgroups;
    const pass = encoder.beginComputePass(descriptor ?? {});
    pass.setPipeline(command.kernel.pipeline);
    pass.setBindGroup(0, this.bindGroup(command.kernel));
    pass.dispatchWorkgroups(Math.ceil(x), Math.ceil(y), z);
    pass.end();
  }

  private bindGroup(kernel: Kernel): GPUBindGroup {
    const { layout, bindings } = kernel;
    const entries = () => bindings.map(({ binding, name }) => ({ binding, resource: { buffer: this.buffer(name) } }));
    const bindGroup = this.bindGroups.get(kernel) ?? this.device.createBindGroup({ layout, entries: entries() });
    this.bindGroups.set(kernel, bindGroup);
    return bindGroup;
  }

  private buffer(name: string): GPUBuffer {
    const buffer = this.buffers.get(name);
    if (!buffer) throw new Error(`there is no buffer named ${name}`);
    return buffer;
  }

  private allocate(label: string, bytes: number, usage: number): void {
    // A run does not wait for its helper, which must then leave nothing behind.
    if (this.closed) throw new Error('the session is closed');
    this.buffers.get(label)?.destroy();
    this.bindGroups.clear();
    const size = Math.max(16, Math.ceil(bytes / 16) * 16);
    this.buffers.set(
      label,
      this.watched(() => this.device.createBuffer({ label, size, usage })),
    );
  }

  /** The scopes open and close without a pause, so that others may share the device. */
  private watched<Value>(call: () => Value): Value {
    const { device } = this;
    const close = (describe: (message: string) => Error) =>
      device.popErrorScope().then(
        (error) => (error ? describe(error.message) : undefined),
        (error: unknown) => new DeviceFailure(messageOf(error)),
      );
    device.pushErrorScope('validation');
    device.pushErrorScope('internal');
    device.pushErrorScope('out-of-memory');
    try {
      return call();
    } finally {
      this.scopes.push(close((message) => new DeviceFailure(`out of memory (${message.split('\n')[0]})`)));
      this.scopes.push(close((message) => new DeviceFailure(`an error in the driver (${message.split('\n')[0]})`)));
      this.scopes.push(close((message) => new Error(`WebGPU validation failed: ${message}`)));
    }
  }

  private async settle(work: Promise<unknown>): Promise<void> {
    const outcome = work.then(
      () => undefined,
      (error: unknown) => new DeviceFailure(messageOf(error)),
    );
    // The earliest error is the cause: an allocation that fails makes every later use of it invalid.
    const error = (await Promise.all([...this.scopes.splice(0), outcome])).find(Boolean);
    if (error) throw await this.explain(error);
  }

  /** Once a device is lost, whatever else goes wrong is a symptom. */
  private async explain(error: unknown): Promise<unknown> {
    const lost = await Promise.race([this.device.lost, new Promise<void>((resolve) => setTimeout(resolve, 20))]);
    return lost ? new DeviceFailure(`the device was lost (${lost.message.trim() || lost.reason})`) : error;
  }
}
