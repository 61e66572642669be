import { encode } from '../../codecs/base64/encode.js';
import type { ItemId } from '../protocol.js';
import type { Mode, Settings } from './settings.js';

export interface Sample {
  readonly label: string;
  readonly text: string;
  readonly mode: Mode;
  /** The value to show first. */
  readonly item?: ItemId;
  /** What it takes to show the sample to advantage. */
  readonly settings: Partial<Settings>;
}

const SERVICE_ACCOUNT = `{
  "type": "service_account",
  "project_id": "sextet-sample",
  "private_key_id": "not-a-real-key",
  "client_email": "player@sextet-sample.example",
  "client_id": 104857600123456789012,
  "scopes": ["scores.read", "scores.write"]
}
`;

const JWT = [
  'eyJhbGciOiJIUzI1NiIsInR5cCI6IkpXVCJ9',
  'eyJzdWIiOiJhZGEiLCJuYW1lIjoiQWRhIEV4YW1wbGUiLCJzY29wZSI6InNjb3JlczpyZWFkIiwiaWF0IjoxNzY3MjI1NjAwLCJleHAiOjE3NjcyMjkyMDB9',
  'LGc0vjXfXCzFbFjPvXw8Kcqdzw5k0xrinhGNcZo4_KE',
].join('.');

const JWT_SECRET = 'six players, one score, no conductor';

const SECRET = `apiVersion: v1
kind: Secret
metadata:
  name: concert
type: Opaque
data:
  username: YWRh
  password: c2l4LXBhcnQgaGFybW9ueQ==
  settings: H4sIAAAAAAACA6tWKkvNK01VslIKzk3MyVHwABJKOkoFOYmVqUXFSlZmOkolpXmZeelKViYmBnoGOkqpecn5RUANJUWlqbUAtlN8ZT8AAAA=
`;

const BADGE =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 8"><circle cx="4" cy="4" r="3" fill="teal"/></svg>';

const DOCUMENT = `# Comments, quotes and layout stay as they are.
concert:
  players: 6
  welcome: ${encode('Welcome to the Small Hall!')}
  booking: "${encode('{"row":"F","seats":[6,7],"paid":true}')}"
  badge: data:image/svg+xml;base64,${encode(BADGE)}
`;

const AS_TEXT = { mode: 'encode', settings: { format: 'plain', lines: false } } as const;
const AS_FOUND = {
  mode: 'decode',
  settings: { from: '', fromCodec: '', strict: false, lines: false },
} as const;

const SAMPLES: readonly Sample[] = [
  { ...AS_TEXT, label: 'Text', text: 'Six bits at a time, three bytes become four letters.' },
  { ...AS_TEXT, label: 'Unicode', text: 'Grüße · Привет · こんにちは · 🎻' },
  { ...AS_TEXT, label: 'Service account', text: SERVICE_ACCOUNT, settings: { format: 'json', lines: false } },
  { ...AS_FOUND, label: 'JWT', text: JWT, settings: { ...AS_FOUND.settings, key: JWT_SECRET } },
  { ...AS_FOUND, label: 'Secret', text: SECRET },
];

export const SHOWPIECE: Sample = {
  ...AS_FOUND,
  label: 'Document',
  text: DOCUMENT,
  item: 'key /concert/welcome',
};

const TO_OBFUSCATE: Sample = { ...SAMPLES[2], mode: 'obfuscate', settings: { undo: false, lines: false } };

export function samplesFor({ mode }: Settings): readonly Sample[] {
  return mode === 'obfuscate' ? [TO_OBFUSCATE] : SAMPLES;
}
