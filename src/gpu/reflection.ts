/** Reads layouts from the WGSL text, so that each is stated once. */

export interface Binding {
  binding: number;
  name: string;
  type: GPUBufferBindingType;
}

export function bindingsOf(source: string): Binding[] {
  return [...source.matchAll(/@binding\((\d+)\) var<([^>]+)> (\w+)/g)].map(([, binding, space, name]) => ({
    binding: Number(binding),
    name,
    type: space === 'uniform' ? 'uniform' : space.endsWith('read_write') ? 'storage' : 'read-only-storage',
  }));
}

/** The contents of a shader's `struct Params`, whose fields are all 32-bit scalars. */
export class Params {
  readonly bytes: ArrayBuffer;
  private readonly values: Record<string, number> = {};
  private readonly fields = new Map<string, (value: number) => void>();

  constructor(source: string) {
    const body = /struct Params \{([^}]*)\}/.exec(source)?.[1] ?? '';
    const fields = [...body.matchAll(/^\s*(\w+): ([uif])32,/gm)];
    this.bytes = new ArrayBuffer(Math.ceil(fields.length / 4) * 16);
    const view = new DataView(this.bytes);
    for (const [index, [, name, kind]] of fields.entries()) {
      this.fields.set(name, (value) =>
        kind === 'f' ? view.setFloat32(index * 4, value, true) : view.setUint32(index * 4, value, true),
      );
    }
  }

  set(values: Record<string, number>): void {
    for (const [name, value] of Object.entries(values)) {
      const write = this.fields.get(name);
      if (!write) throw new Error(`the shader has no parameter ${name}`);
      write(value);
      this.values[name] = value;
    }
  }

  get(name: string): number {
    return this.values[name] ?? 0;
  }
}
