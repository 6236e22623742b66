/** Reads layouts from the WGSL text, so that each is stated once. */

export interface Binding {
  binding: number;
  name: string;
  layout: Pick<GPUBindGroupLayoutEntry, 'buffer' | 'storageTexture' | 'texture'>;
}

function layoutOf(space: string | undefined, type: string): Binding['layout'] {
  if (space === 'uniform') return { buffer: { type: 'uniform' } };
  if (space) return { buffer: { type: space.endsWith('read_write') ? 'storage' : 'read-only-storage' } };
  const [, format, access] = /<(\w+)(?:, (\w+))?>/.exec(type) ?? [];
  if (access)
    return {
      storageTexture: { format: format as GPUTextureFormat, access: `${access}-only` as GPUStorageTextureAccess },
    };
  return { texture: { sampleType: format === 'f32' ? 'unfilterable-float' : format === 'i32' ? 'sint' : 'uint' } };
}

export function bindingsOf(source: string): Binding[] {
  const declarations = source.matchAll(/@binding\((\d+)\) var(?:<([^>]+)>)? (\w+): ([^;]+);/g);
  return [...declarations].map(([, binding, space, name, type]) => ({
    binding: Number(binding),
    name,
    layout: layoutOf(space, type),
  }));
}

/** The contents of a shader's `struct Params`, whose fields are all 32-bit scalars. */
export class Params {
  readonly bytes: ArrayBuffer;
  /** Replaced at each change. */
  values: Readonly<Record<string, number>> = {};
  private taken?: Params['values'];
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
    }
    if (Object.entries(values).some(([name, value]) => this.values[name] !== value))
      this.values = { ...this.values, ...values };
  }

  /** A copy of the bytes, unless they are those that it gave last. */
  takeChanged(): Uint8Array | undefined {
    if (this.taken === this.values) return undefined;
    this.taken = this.values;
    return new Uint8Array(this.bytes.slice(0));
  }
}
