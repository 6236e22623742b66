/** Writes the modules that carry the shaders, the worker's program and the version, so that no file is read at run time. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { buildSync } from 'esbuild';

function shaderSource(path: string): string {
  const source = readFileSync(path, 'utf8');
  const includes = /^\/\/ include: (.*)$/m.exec(source)?.[1].split(' ') ?? [];
  return [...includes.map((name) => readFileSync(`shaders/include/${name}.wgsl`, 'utf8')), source].join('\n');
}

function shadersIn(folder: string): Record<string, string> {
  const files = readdirSync(`shaders/${folder}`).sort();
  return Object.fromEntries(files.map((file) => [basename(file, '.wgsl'), shaderSource(`shaders/${folder}/${file}`)]));
}

function writeConstant(path: string, name: string, value: unknown): void {
  const type = typeof value === 'string' ? ': string' : '';
  writeFileSync(
    path,
    `// Made by scripts/generate.ts.\nexport const ${name}${type} = ${JSON.stringify(value, null, 2)};\n`,
  );
}

writeConstant('src/gpu/shaders.generated.ts', 'SHADERS', {
  firefly: shadersIn('firefly'),
  memetic: shadersIn('memetic'),
  proof: shadersIn('proof'),
  tuning: shadersIn('tuning'),
});

const worker = buildSync({
  entryPoints: ['src/cpu/worker.ts'],
  bundle: true,
  // Shorter bytecode lets V8 inline more of the local search.
  minifySyntax: true,
  format: 'iife',
  globalName: 'fireflyWorker',
  target: 'es2022',
  // Fields that start as undefined would make V8 box every integer in them.
  tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
  write: false,
});
// esbuild turns top-level constants into variables, which V8 cannot fold. That costs the local search a fifth.
// All become constants again, so the worker's modules can have no top-level `let`.
const workerSource = worker.outputFiles[0].text.replace(/^ {2}var (\w+ =)/gm, '  const $1');
writeConstant('src/cpu/worker.generated.ts', 'WORKER_SOURCE', workerSource);

writeConstant('src/version.generated.ts', 'VERSION', JSON.parse(readFileSync('package.json', 'utf8')).version);
