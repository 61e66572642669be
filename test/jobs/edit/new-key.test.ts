import { expect, test } from 'vitest';
import { replace } from '../../../src/find.js';

const add = (input, key = 'port', value = '5432') => replace(input, key, value, { add: true });
const KIND = 'kind: Secret\n';

// Each text is the result. Less what stands between « and », and with what follows a ¦ there, it is the input.
test.each([
  `${KIND}data:\n    user: YWRh  # owner\n«    port: NTQzMg==\n»type: Opaque\n`,
  `kind: Secret\r\ndata:\r\n  user: "YWRh"«\r\n  port: "NTQzMg=="»`,
  `${KIND}data:\n  'user': 'YWRh'\n«  'port': 'NTQzMg=='\n»\n  # later\n`,
  `${KIND}data:\n  a: |+\n    YWRh\n\n«  port: NTQzMg==\n»type: Opaque\n`,
  `${KIND}data:\n  a: >\n    YWRh\n«  port: NTQzMg==\n»\ntype: Opaque\n`,
  `${KIND}data:\n  a:\n«  port: NTQzMg==\n»type: Opaque\n`,
  `${KIND}data:\n  a: # none\n«  port: NTQzMg==\n»`,
  `${KIND}data: {a: YWRh«, port: NTQzMg==»}\n`,
  `${KIND}data: { a: YWRh, b: YWRh«, port: NTQzMg==», }\n`,
  `${KIND}data:«\n  port: NTQzMg==¦ {}»\ntype: Opaque\n`,
  `${KIND}data: # none\n«  port: NTQzMg==\n»type: Opaque\n`,
  `${KIND}data:«\n  port: NTQzMg==¦ null»\n`,
  `${KIND}data:\n«  port: NTQzMg==\n»`,
  `${KIND}metadata:\n    name: é\n«data:\n    port: NTQzMg==\n»---\nkind: Pod\n`,
  `${KIND}stringData:\n  user: |\n    ada \n«  port: "5432"\n»`,
  `${KIND}data:\n  a: YWRh\n«  port: NTQzMg==\n»stringData:\n  b: c\n`,
  'kind: List\nitems:\n- kind: Secret\n  data:\n    a: YWRh\n«    port: NTQzMg==\n»- kind: Pod\n',
  'kind: List\nitems:\n- kind: Secret\n«  data:\n    port: NTQzMg==\n»',
  `${KIND}data:\n  port: «NTQzMg==¦YWRh»\n`,
  '{"kind":"Secret","data":{"a":"YWRh"«,"port":"NTQzMg=="»}}',
  '{"kind":"Secret","data":{«"port":"NTQzMg=="»}}',
  '{"apiVersion": "v1", "kind": "Secret"«, "data": {"port": "NTQzMg=="}»}',
  '{\n\t"kind": "Secret",\n\t"data": {\n\t\t"a": "YWRh"«,\n\t\t"port": "NTQzMg=="»\n\t}\n}\n',
  '{\n  "kind": "Secret",\n  "data": «{\n    "port": "NTQzMg=="\n  }¦null»\n}\n',
  'A=YWRh\n«port=NTQzMg==\n»',
  '# port=old\nexport A="YWRh" # c\r\n«export port="NTQzMg=="\r\n»\r\n',
  "A = 'x'«\nport = 'NTQzMg=='»",
  'A="one\nport=two"\n«port="NTQzMg=="\n»',
  '# port=c29tZSBvbGQgd29yZHM=\nA=1\nport=«NTQzMg==»\n',
  'A=aGk= port=«NTQzMg==¦YWRh»\n',
  '$env:A = "aGk="\n«$env:port = "NTQzMg=="\n»',
  'port=«NTQzMg==¦YWRh»\nB=1\n',
])('%j', async (text) => {
  const input = text.replace(/«[^¦»]*¦?([^»]*)»/, '$1');
  expect(await add(input)).toBe(text.replace(/«([^¦»]*)[^»]*»/, '$1'));
});

test.each(['name', 'type', 'data', 'kind', '1', 'on'])(
  'a new key %s is not taken for another field',
  async (key) => {
    const secret = `${KIND}type: Opaque\nmetadata: {name: db}\ndata:\n  a: YWRh\n`;
    expect(await add(secret, key)).toBe(`${secret}  ${/1|on/.test(key) ? `"${key}"` : key}: NTQzMg==\n`);
  },
);

test.each([
  ['', '""'],
  [Buffer.from('1234', 'base64'), '"1234"'],
  [new Uint8Array(3), 'AAAA'],
])('the value %j', async (value, written) => {
  expect(await add(`${KIND}data:\n  a: YWRh\n`, 'b', value)).toBe(
    `${KIND}data:\n  a: YWRh\n  b: ${written}\n`,
  );
});

test('bytes that are not text get a data section', async () => {
  const secret = `${KIND}stringData:\n  a: b\n`;
  expect(await add(secret, 'c', Uint8Array.of(255))).toBe(`${secret}data:\n  c: /w==\n`);
});

const TWO = ['a', 'b'].map((name) => `${KIND}metadata: {name: ${name}}\ndata:\n  k: YWRh\n`);

test('among several Secrets, the name says which', async () => {
  expect(await add(TWO.join('---\n'), 'a/port')).toBe(`${TWO[0]}  port: NTQzMg==\n---\n${TWO[1]}`);
});

test.each(['', '# nothing yet\n', 'source ./common\n'])('a file is known by its name: %j', async (text) => {
  const result = await add(new File([text], '.env.local'), 'DB_PORT');
  expect(String(Buffer.from(result))).toBe(`${text}DB_PORT=NTQzMg==\n`);
});

test.each([
  [TWO.join('---\n'), 'port', /does not name one of the 2 Secrets/],
  [TWO[0], 'a: b\nc', /not a valid key/],
  [`${KIND}data: &shared\n  a: YWRh\n`, 'b', /not a map of its own/],
  ['A=YWRh\n', 'B=1; C', /not a variable name/],
  ['export A=YWRh\nexec server\n', 'B', /does not end with its variables/],
  [`${KIND}stringData:\n  a: |\n    text`, 'b', /add a newline to the text/],
  ['A=YWRh \\\n', 'B', /backslash/],
  ['A=YWRh\nB="open\n', 'C', /never closed/],
  ['{"a":"YWRh"}', 'b', /only to a Kubernetes Secret or a file of variables/],
])('refused: %j and %j', async (input, key, message) => {
  await expect(add(input, key)).rejects.toThrow(message);
});

test("a new key counts towards the Secret's size", async () => {
  await expect(add(TWO[0], 'b', new Uint8Array(2 ** 20))).rejects.toMatchObject({ code: 'too-large' });
});
