import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import os from 'node:os';
import { join } from 'node:path';

export const MULTIPART_TYPE = 'multipart/form-data; boundary=edge';

function part(headers: string, content: string | Buffer) {
  return Buffer.concat(
    [`--edge\r\nContent-Disposition: form-data; ${headers}\r\n\r\n`, content, '\r\n'].map((each) => Buffer.from(each)),
  );
}

export const fieldPart = (name: string, value: string | Buffer, type?: string) =>
  part(`name="${name}"${type ? `\r\nContent-Type: ${type}` : ''}`, value);

export const filePart = (name: string, fileName: string, content: string | Buffer, type = 'application/octet-stream') =>
  part(`name="${name}"; filename="${fileName}"\r\nContent-Type: ${type}`, content);

export const multipart = (...parts: Buffer[]) => Buffer.concat([...parts, Buffer.from('--edge--\r\n')]);

/** Gives this test file a temporary folder of its own, and a function that lists it. */
export function watchTemporaryFiles() {
  const folder = mkdtempSync(join(os.tmpdir(), 'tramline-test-'));
  // Jest's process.env is a copy, so setting TMPDIR would not reach Node.
  const spy = jest.spyOn(os, 'tmpdir').mockReturnValue(folder);
  afterAll(() => {
    spy.mockRestore();
    rmSync(folder, { recursive: true, force: true });
  });
  return () => readdirSync(folder);
}
