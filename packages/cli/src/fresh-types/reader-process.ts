// The process that writes tramline.gen.ts under `dev`. It keeps the parsed sources from one save to the next, and
// leaves the command free to follow the compiler meanwhile.
import { verifiedFingerprint } from '@tramline/http';
import { CommandError } from '../command-error';
import { TypesReader, type TypesResult, type TypesTarget } from '../types/index';
import { sourceOf } from '../types/types-reader';

export type Findings = Pick<TypesResult, 'errors' | 'warnings'>;

const targets: TypesTarget[] = JSON.parse(process.argv[2]!);
let readers: TypesReader[] | undefined;
let results: TypesResult[] = [];

process.on('message', () => process.send!(write(), () => {}));
process.once('disconnect', () => {
  for (const reader of readers ?? []) reader.close();
  process.exit();
});

function write(): Findings {
  try {
    readers ??= targets.map((target) => new TypesReader(target));
    results = readers.map((reader, index) => unchanged(targets[index]!, results[index]) ?? reader.write());
    return { errors: results.flatMap(({ errors }) => errors), warnings: results.flatMap(({ warnings }) => warnings) };
  } catch (error) {
    // A file may go away while it is read, as when a branch is checked out. Another change then follows.
    const isExpected = error instanceof CommandError || (error as NodeJS.ErrnoException).syscall;
    return { errors: [isExpected ? (error as Error).message : String((error as Error).stack)], warnings: [] };
  }
}

/** The last result, if it still holds. One save asks several times: for itself, and for each build that it causes. */
function unchanged(target: TypesTarget, last: TypesResult | undefined): TypesResult | undefined {
  return last && verifiedFingerprint(target.root, sourceOf(target)) === last.fingerprint ? last : undefined;
}
