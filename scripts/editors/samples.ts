import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';

export const base64 = (data: string | Buffer): string => Buffer.from(data).toString('base64');

const segment = (json: object): string => Buffer.from(JSON.stringify(json)).toString('base64url');

export const CONFIG = '{"host":"db.test","port":5432}';
const MARKUP =
  '```\n[click](command:workbench.action.quit) ![x](http://a.invalid/x.png) http://a.invalid/\n```';

/** With CRLF, a BOM and an emoji before a value, which are what positions get wrong. */
export const SECRET = `\ufeff${[
  'apiVersion: v1',
  'kind: Secret',
  'metadata:',
  '  name: shop',
  'data:',
  `  password: ${base64('hunter2')}`,
  `  api-token: ${base64('stray\n')}`,
  `  config.json: ${base64(CONFIG)}`,
  '  broken: not*base64',
  `# 😀😀 ${base64('behind two emoji')}`,
  '',
].join('\r\n')}`;

export function writeSamples(folder: string, picture: Buffer): void {
  const claims = { sub: 'ada', iat: 1_700_000_000, exp: 1_700_003_600 };
  mkdirSync(join(folder, '.vscode'), { recursive: true });
  // In a browser, VS Code saves by itself. The hints must stay off, as only a project asks for them.
  writeFileSync(
    join(folder, '.vscode/settings.json'),
    '{ "files.autoSave": "off", "sextet.inlayHints": true }',
  );
  writeFileSync(join(folder, 'secret.yaml'), SECRET);
  writeFileSync(
    join(folder, 'page.html'),
    `<span>\n<a href="data:;base64,${base64('in a page')}"></a>\n</span>\n`,
  );
  writeFileSync(
    join(folder, 'notes.txt'),
    [
      `markup ${base64(MARKUP)}`,
      `token ${segment({ alg: 'HS256' })}.${segment(claims)}.${Buffer.alloc(32, 7).toString('base64url')}`,
      `picture "data:image/png;base64,${base64(picture)}"`,
      `layers ${base64(gzipSync(CONFIG))}`,
      'plain words',
      '',
    ].join('\n'),
  );
}
