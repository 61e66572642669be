import { OptionError } from '../core/options.js';
import { quoted } from '../core/wording.js';
import { basicAuthWriter } from './basic-auth.js';
import { cssWriter } from './css.js';
import { dataUriWriter } from './data-uri/data-uri.js';
import { envWriter } from './env/env.js';
import { htmlWriter } from './html.js';
import { jsonWriter } from './json/json.js';
import { mimeWriter } from './mail/mime.js';
import { rawWriter } from './paste/raw.js';
import { pemWriter } from './pem/pem.js';
import { queryWriter } from './query/query.js';
import { k8sSecretWriter } from './secret/k8s-secret.js';
import type { Writer } from './types.js';

// The writers apart from `list.ts`, so that a bundle that only writes carries no reader.

const WRITERS: ReadonlyMap<string, Writer> = /* @__PURE__ */ new Map([
  ['raw', rawWriter],
  ['data-uri', dataUriWriter],
  ['html', htmlWriter],
  ['css', cssWriter],
  ['mime', mimeWriter],
  ['pem', pemWriter],
  ['json', jsonWriter],
  ['k8s-secret', k8sSecretWriter],
  ['env', envWriter],
  ['query', queryWriter],
  ['basic-auth', basicAuthWriter],
]);

const ONLY_READ = ['jwt', 'yaml', 'xml', 'text'];

export function writerNamed(name: string): Writer {
  const writer = WRITERS.get(name);
  if (writer) return writer;
  if (!ONLY_READ.includes(name))
    throw new OptionError(
      'as',
      `there is no envelope ${quoted(String(name))}`,
      `choose from ${[...WRITERS.keys()].join(', ')}`,
    );
  const hint =
    name === 'jwt' ? '--json --url writes one segment of a JWT' : 'sextet set changes a value in a document';
  throw new OptionError('as', `the envelope ${name} is only read`, hint);
}
