import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build, type Rolldown } from 'vite';
import { PAGE_FILE, SERVICE_WORKER_FILE } from '../src/cli/ui-server.js';
import { DIGIT_CODECS } from '../src/codecs/list.js';
import { FORMATS } from '../src/formats/list.js';
import { FILE_FIELDS } from '../src/formats/media-fields.js';
import type { Writer } from '../src/formats/types.js';
import { DEFAULT_STEPS, STEPS } from '../src/jobs/obfuscate/steps.js';
import type { Menus, WriterEntry } from '../src/web/model/menus.js';

function entryOf({ fields, fixed, combines }: Writer): WriterEntry {
  const ofFiles: unknown[] = Object.values(FILE_FIELDS);
  const inputFields = Object.entries(fields)
    .filter(([name, field]) => ofFiles.includes(field) || (combines && name === 'field'))
    .map(([name]) => name);
  return { fields, fixed, combines, inputFields };
}

const MENUS: Menus = {
  envelopes: FORMATS.map(({ name, title, writer }) => ({
    name,
    title,
    writer: writer && entryOf(writer),
  })),
  // The two alphabets of Base64 are one checkbox.
  codecs: DIGIT_CODECS.filter(({ name }) => !name.startsWith('base64')).map(
    ({ name, title, hasPadding }) => ({ name, title, hasPadding }),
  ),
  steps: STEPS.map(({ name, summary, writesText }) => ({ name, summary, writesText })),
  defaultSteps: DEFAULT_STEPS,
};

/** One entry of src/web and all that it imports, as one minified text. `constants` replace globals. */
async function bundle(entry: string, constants: Record<string, unknown> = {}): Promise<string> {
  const isStyle = entry.endsWith('.css');
  const { output } = (await build({
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    resolve: { alias: { '@exodus/bytes/multi-byte.js': resolve('src/web/worker/no-multi-byte.ts') } },
    define: Object.fromEntries(
      Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]),
    ),
    build: {
      write: false,
      modulePreload: false,
      chunkSizeWarningLimit: Infinity,
      rolldownOptions: {
        input: `src/web/${entry}`,
        output: isStyle ? {} : { format: 'iife' },
        // Only Vite's preloader names it, and in one file that has nothing to load.
        transform: { define: { 'import.meta': '{}' } },
      },
    },
  })) as Rolldown.RolldownOutput;
  if (output.length !== 1) throw new Error(`${entry} gave ${output.length} files, but the page must be one`);
  const file = output[0] as Rolldown.OutputChunk | Rolldown.OutputAsset;
  return file.type === 'chunk' ? file.code : String(file.source);
}

/** The HTML parser acts on these even inside a string of JavaScript, which is where they occur. */
function safeInScriptElement(code: string): string {
  return code.replace(/<(?=\/script|!--)/gi, '\\x3c');
}

function hashOf(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}

function policyFor(script: string, style: string): string {
  return [
    "default-src 'none'",
    "connect-src 'none'",
    `script-src ${hashOf(script)} 'wasm-unsafe-eval'`,
    `style-src ${hashOf(style)}`,
    // The converter, and the service worker.
    "worker-src blob: 'self'",
    // A decoded image, and the icon.
    'img-src blob: data:',
    // Decoded audio and video.
    'media-src blob:',
    "base-uri 'none'",
    "form-action 'none'",
  ].join('; ');
}

/** Writes the page as one file, and beside it the service worker that keeps a served copy working offline. */
export async function buildPage(): Promise<void> {
  const constants = {
    BUILT_MENUS: MENUS,
    WORKER_SCRIPT: await bundle('worker/main.ts'),
    SERVICE_WORKER_FILE,
  };
  const script = safeInScriptElement(await bundle('main.tsx', constants));
  const style = await bundle('styles/index.css');
  const parts: Record<string, string> = {
    '%POLICY%': policyFor(script, style),
    '<!-- %STYLE% -->': `<style>${style}</style>`,
    '<!-- %SCRIPT% -->': `<script>${script}</script>`,
  };
  const slots = new RegExp(Object.keys(parts).join('|'), 'g');
  const page = readFileSync('src/web/page.html', 'utf8').replace(slots, (slot) => parts[slot]);
  mkdirSync('dist', { recursive: true });
  writeFileSync(`dist/${PAGE_FILE}`, page);
  writeFileSync(`dist/${SERVICE_WORKER_FILE}`, await bundle('service-worker.ts'));
}
