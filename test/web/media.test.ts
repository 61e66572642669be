import { expect, test } from 'vitest';
import { base64, usePage } from './page.js';

const visit = usePage();

async function decoding(bytes) {
  const user = await visit('served');
  await user.choose('Decode');
  await user.open({ 'a.b64': base64(bytes) });
  return user;
}

/** A quarter of a second of silence. */
function wav() {
  const header = Buffer.from(
    'RIFF....WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1f\0\0\x40\x1f\0\0\x01\0\x08\0data....',
  );
  header.writeUInt32LE(2036, 4);
  header.writeUInt32LE(2000, 40);
  return Buffer.concat([header, Buffer.alloc(2000, 128)]);
}

/** Runs in the browser, which has the only video encoder at hand. */
async function recordVideo() {
  const canvas = document.createElement('canvas');
  const context = canvas.getContext('2d');
  const recorder = new MediaRecorder(canvas.captureStream(), { mimeType: 'video/webm;codecs=vp8' });
  const parts = [];
  recorder.ondataavailable = ({ data }) => parts.push(data);
  recorder.start(20);
  for (let frame = 0; new Blob(parts).size < 600; frame++) {
    context.fillRect(frame % 300, frame % 150, 9, 9);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  recorder.stop();
  await new Promise((resolve) => recorder.addEventListener('stop', resolve));
  return [...new Uint8Array(await new Blob(parts).arrayBuffer())];
}

const play = async (player) => {
  player.muted = true;
  await player.play();
  return [player.duration, player.videoWidth];
};

test('audio and video play', async () => {
  const user = await decoding(wav());
  expect(await user.page.locator('audio').evaluate(play)).toEqual([0.25, undefined]);
  await user.open({ 'b.b64': base64(await user.page.evaluate(recordVideo)) });
  expect((await user.page.locator('video').evaluate(play))[1]).toBe(300);
});

test('a PDF opens in a tab of its own, and only on a click', async () => {
  const user = await decoding(
    [
      '%PDF-1.4',
      '1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj',
      '2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj',
      '3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 99 99]>> endobj',
      'trailer <</Root 1 0 R>>',
    ].join('\n'),
  );
  await user.page.evaluate(() => {
    const { createObjectURL } = URL;
    URL.createObjectURL = (blob) => Object.assign(window, { lastType: blob.type }) && createObjectURL(blob);
    window.open = (address) => Object.assign(window, { opened: [address.slice(0, 5), window.lastType] });
  });
  await user.settled();
  expect(await user.page.locator('iframe, object, embed').count()).toBe(0);
  await user.press('Open the PDF');
  expect(await user.page.evaluate(() => window.opened)).toEqual(['blob:', 'application/pdf']);
});
