import { beforeAll, describe, expect, test } from 'vitest';
import { BACK_ENDS } from './back-ends.js';
import { CHECKS } from './suite.js';

describe.each(['TypeScript', 'kernel', 'Buffer'])('%s', (name) => {
  let backEnd: object;
  beforeAll(() => {
    // Newer Nodes prefer these to Buffer.
    delete Uint8Array.prototype.toBase64;
    delete Uint8Array.fromBase64;
    backEnd = BACK_ENDS[name]();
  });
  test.each(Object.keys(CHECKS))('%s', (check) => CHECKS[check](backEnd));
  test('did the work itself', () => expect(backEnd.hasRun()).toBe(true));
});
