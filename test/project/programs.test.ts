import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { scratchFolder } from '../support/command.js';
import installTools from '../support/install-tools.js';
import { pathOfTool } from '../support/tools.js';

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

/** A PATH that holds only a stand-in for apt-get. Returns the file in which that records its calls. */
function freshMachine(uid) {
  const folder = scratchFolder();
  const calls = join(folder, 'calls');
  writeFileSync(join(folder, 'apt-get'), `#!/bin/sh\necho "$@" >> "${calls}"\n`, { mode: 0o755 });
  vi.stubEnv('PATH', folder);
  vi.spyOn(process, 'getuid').mockReturnValue(uid);
  vi.spyOn(console, 'error').mockImplementation(() => {});
  return calls;
}

test('as root, all missing tools are installed in one go', () => {
  const calls = freshMachine(0);
  installTools({ config: { mode: 'quick' } });
  expect(readFileSync(calls, 'utf8')).toMatch(
    /^.* update\n.* install .* acl attr git openssl protobuf-compiler openssh-client\n$/,
  );
});

test('for anyone else nothing is installed, and the error names the package', () => {
  const calls = freshMachine(1000);
  expect(() => pathOfTool('protoc')).toThrow('sudo apt-get install protobuf-compiler');
  expect(existsSync(calls)).toBe(false);
});
