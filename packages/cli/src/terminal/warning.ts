import { paint } from './colour';

export function printWarning(text: string): void {
  console.error(`${paint('yellow', 'warning:', process.stderr)} ${text}\n`);
}
